/** Where a watched query, or the run of a mutation hook, stands. */
export interface QueryState<Result> {
  /** The method's result. It stays during a refetch and after a failure, and is partial if the reply was. */
  readonly data?: Result;
  /** Why the last request failed, if it did. */
  readonly error?: Error;
  /** Whether a request is under way. There may be `data` already. */
  readonly loading: boolean;
  /** Whether `data` was found in the cache, and has not been fetched since. */
  readonly cacheHit: boolean;
  /** The headers of the last reply. */
  readonly headers?: Headers;
}

export const IDLE: QueryState<never> = { loading: false, cacheHit: false };

export const WAITING: QueryState<never> = { loading: true, cacheHit: false };
