/** A `cache-only` query found the cache without all that it selects. */
export class CacheMissError extends Error {
  override readonly name = 'CacheMissError';
}
