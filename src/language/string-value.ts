export const LINE_BREAK = /\r\n|[\n\r]/;

/** A backslash that begins no escape matches alone. */
const ESCAPE = /\\(?:u\{[\dA-Fa-f]+\}|u[\dA-Fa-f]{4}|["\\/bfnrt])?/g;
const CONTROL_CHARACTERS: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export function isBlockString(literal: string): boolean {
  return literal.startsWith('"""');
}

export function hasInvalidEscape(literal: string): boolean {
  if (isBlockString(literal)) return false;
  return literal.match(ESCAPE)?.some((escape) => characterOf(escape) === undefined) ?? false;
}

/** What a string token, with its quotes, stands for. An invalid escape stays as it is written. */
export function stringValue(literal: string): string {
  if (isBlockString(literal)) return removeIndentation(literal.slice(3, -3).replaceAll('\\"""', '"""'));
  return literal.slice(1, -1).replace(ESCAPE, (escape) => characterOf(escape) ?? escape);
}

/** Half a surrogate pair passes in the form `\uD800`, which is how the halves of a whole pair are written. */
function characterOf(escape: string): string | undefined {
  const letter = escape[1];
  if (letter === undefined) return undefined;
  if (letter !== 'u') return CONTROL_CHARACTERS[letter] ?? letter;
  if (!escape.endsWith('}')) return String.fromCharCode(parseInt(escape.slice('\\u'.length), 16));

  const codePoint = parseInt(escape.slice('\\u{'.length), 16);
  const isSurrogate = codePoint >= 0xd800 && codePoint <= 0xdfff;
  return isSurrogate || codePoint > 0x10ffff ? undefined : String.fromCodePoint(codePoint);
}

/** Takes away the indentation that the lines after the first share, and the blank lines at either end. */
function removeIndentation(block: string): string {
  const lines = block.split(LINE_BREAK);
  let sharedIndent = Infinity;
  let firstWithText = lines.length;
  let lastWithText = 0;
  for (const [index, line] of lines.entries()) {
    const indent = line.search(/[^ \t]/);
    if (indent < 0) continue;
    if (index > 0) sharedIndent = Math.min(sharedIndent, indent);
    firstWithText = Math.min(firstWithText, index);
    lastWithText = index;
  }
  return lines
    .map((line, index) => (index > 0 ? line.slice(sharedIndent) : line))
    .slice(firstWithText, lastWithText + 1)
    .join('\n');
}
