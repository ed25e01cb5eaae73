/** A whole number, 0 or more, or `Infinity` for no limit. */
export function isCount(value: number): boolean {
  return (Number.isInteger(value) && value >= 0) || value === Infinity;
}
