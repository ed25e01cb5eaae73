/** A literal that a JavaScript number would round, such as an ID of 19 digits. */
export class ExactNumber {
  /** The same for every spelling of the value. */
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

/** The value of an integer or a float. One that a number holds is that number, as it would be in a variable. */
export function numberValue(literal: string): number | ExactNumber {
  const number = Number(literal);
  if (String(number) === literal) return number;
  const exact = normalize(literal);
  return Number.isFinite(number) && normalize(String(number)) === exact ? number : new ExactNumber(exact);
}

/** Spells a decimal as digits with no zero at either end, and an exponent if it needs one: `1.50` is `15e-1`. */
function normalize(decimal: string): string {
  const [mantissa = '', writtenExponent = '0'] = decimal.split(/e/i);
  const [whole = '', fraction = ''] = mantissa.split('.');
  const digits = whole + fraction;
  const start = digits.search(/[1-9]/);
  if (start < 0) return '0';
  let end = digits.length;
  while (digits[end - 1] === '0') end--;

  const sign = decimal.startsWith('-') ? '-' : '';
  const exponent = String(BigInt(writtenExponent) + BigInt(whole.length - end));
  return sign + digits.slice(start, end) + (exponent === '0' ? '' : `e${exponent}`);
}
