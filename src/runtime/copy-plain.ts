function isPlain(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Array.isArray(value);
}

function isPlainDate(value: unknown): value is Date {
  return value instanceof Date && Object.getPrototypeOf(value) === Date.prototype;
}

/**
 * Copies plain objects, arrays and dates at every depth, so that the caller may go on changing its own. Cycles and shared
 * parts keep their shape. Other instances are not copied.
 */
export function copyPlain<T>(value: T): T {
  const copies = new Map<unknown, unknown>();

  function copyOf(original: unknown): unknown {
    if (isPlainDate(original)) return new Date(original.getTime());
    if (!isPlain(original)) return original;
    if (copies.has(original)) return copies.get(original);
    const copy = (Array.isArray(original) ? [...original] : { ...original }) as Record<string, unknown>;
    copies.set(original, copy);
    for (const key of Object.keys(copy)) copy[key] = copyOf(copy[key]);
    return copy;
  }

  return copyOf(value) as T;
}
