export interface QueryState<Result> {
  /** The method's result. It stays through a refetch and a failure, and is partial if the reply was. */
  readonly data?: Result;
  readonly error?: Error;
  /** A request is under way, whether or not there is `data` already. */
  readonly loading: boolean;
  /** `data` was first found in the cache, and has not been fetched since. */
  readonly cacheHit: boolean;
  /** Those of the last reply. */
  readonly headers?: Headers;
}

export const IDLE: QueryState<never> = { loading: false, cacheHit: false };

export const WAITING: QueryState<never> = { loading: true, cacheHit: false };
