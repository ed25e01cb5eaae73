/** Every integer with fewer digits fits in a number. */
const UNSAFE_DIGITS = 16;

/** The name of a field in which `JSON.parse(text)`, which gave `value`, has rounded an integer. */
export function findRoundedField(text: string, value: unknown): string | undefined {
  const suspects = roundedNumbers(text);
  // The digits may have stood inside a string, which only the parsed value can tell.
  return suspects ? fieldHolding(value, suspects) : undefined;
}

function isDigitAt(text: string, index: number): boolean {
  const code = text.charCodeAt(index);
  return code >= 0x30 && code <= 0x39;
}

/** Looking at one character in 16 finds every run of 16 digits, and is all that an ordinary reply costs. */
function roundedNumbers(text: string): Set<number> | undefined {
  let rounded: Set<number> | undefined;
  for (let index = UNSAFE_DIGITS; index < text.length; index += UNSAFE_DIGITS) {
    if (!isDigitAt(text, index)) continue;
    let start = index;
    while (isDigitAt(text, start - 1)) start--;
    while (isDigitAt(text, index)) index++;
    const isLongInteger = index - start >= UNSAFE_DIGITS && text[start - 1] !== '.' && text[index] !== '"';
    if (!isLongInteger || /[.e]/i.test(text.charAt(index))) continue;
    const digits = text.slice(start, index);
    if (String(Number(digits)) === digits) continue;
    rounded ??= new Set();
    rounded.add(Number(digits));
  }
  return rounded;
}

function fieldHolding(root: unknown, numbers: ReadonlySet<number>): string | undefined {
  const pending: [field: string, value: unknown][] = [['', root]];
  for (const [field, value] of pending) {
    if (typeof value === 'number' && numbers.has(Math.abs(value))) return field;
    if (typeof value !== 'object' || value === null) continue;
    for (const [key, item] of Object.entries(value)) pending.push([Array.isArray(value) ? field : key, item]);
  }
  return undefined;
}
