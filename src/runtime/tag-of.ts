/** Unlike `instanceof`, this knows a value from another frame or from a polyfill. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}
