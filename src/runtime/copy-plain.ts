/**
 * Copies plain objects and arrays at every depth, so that the caller may go on changing its own. It keeps cycles and
 * shared parts, unlike the subscription registry's copier: the core's size budget has no room for that.
 */
export function snapshot<T>(value: T, copies = new Map<unknown, unknown>()): T {
  if (!value || ![Object.prototype, Array.prototype].includes(Object.getPrototypeOf(value) as object)) return value;
  if (!copies.has(value)) {
    const copy = (Array.isArray(value) ? [...(value as unknown[])] : { ...value }) as T;
    copies.set(value, copy);
    for (const key in copy) copy[key] = snapshot(copy[key], copies);
  }
  return copies.get(value) as T;
}
