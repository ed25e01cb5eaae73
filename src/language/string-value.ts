export const LINE_BREAK = /\r\n|[\n\r]/;

const ESCAPE = /\\(?:u\{(\w+)\}|u(\w{4})|(.))/g;
const CONTROL_CHARACTERS: Readonly<Record<string, string>> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

export function isBlockString(literal: string): boolean {
  return literal.startsWith('"""');
}

/** What a string token stands for. `literal` has its quotes, and the lexer has checked its escapes. */
export function stringValue(literal: string): string {
  if (isBlockString(literal)) return removeIndentation(literal.slice(3, -3).replaceAll('\\"""', '"""'));
  return literal
    .slice(1, -1)
    .replace(ESCAPE, (_escape, ...[braced, fourDigits, letter = '']: (string | undefined)[]) => {
      const digits = braced ?? fourDigits;
      return digits ? String.fromCodePoint(parseInt(digits, 16)) : (CONTROL_CHARACTERS[letter] ?? letter);
    });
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
