/** Text that is equal for two JSON values exactly when they differ at most in key order or `undefined`s. */
export function canonicalKey(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) => {
    // The keys are out of order, so no real object has the same text.
    if (typeof item === 'bigint') return { digits: String(item), bigint: true };
    const isRecord = typeof item === 'object' && item !== null && !Array.isArray(item);
    return isRecord ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1))) : item;
  });
}
