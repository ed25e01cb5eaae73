import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** A `cache-only` query found the cache without all that it selects. */
export class CacheMissError extends Error {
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
