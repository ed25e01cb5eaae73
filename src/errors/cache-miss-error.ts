import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** A query with the fetch policy `cache-only` selects something that is not in the cache. */
export class CacheMissError extends Error {
  /** Tells this error from others, as `instanceof` does. */
  override readonly name = 'CacheMissError';
}

matchAcrossCopies(CacheMissError, 'CacheMissError');

/** `operation` is as in "query Products". */
export function cacheMiss(operation: string): CacheMissError {
  return new CacheMissError(
    `The ${operation} is not in the cache, and its fetchPolicy is cache-only. ` +
      'Use cache-first to fetch what is missing.',
  );
}
