import { ExactNumber, numberValue } from './number-literal.js';

/**
 * A field's arguments as they stand in its stored key: JSON with sorted keys, in which a number keeps all its digits.
 * Snapshots hold these keys, so the form cannot change.
 */
export function argumentsKey(value: unknown): string {
  if (value instanceof ExactNumber) return value.text;
  if (typeof value === 'bigint') return argumentsKey(numberValue(String(value)));
  if (Array.isArray(value)) return `[${Array.from(value, argumentsKey).join(',')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);

  const given = Object.entries(value).filter(([, item]) => item !== undefined);
  // Going through an object puts keys such as "9" and "10" first, in numeric order.
  const sorted = Object.entries(Object.fromEntries(given.sort(([a], [b]) => (a < b ? -1 : 1))));
  return `{${sorted.map(([key, item]) => `${JSON.stringify(key)}:${argumentsKey(item)}`).join(',')}}`;
}
