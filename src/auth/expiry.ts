import type { RefusedCredentials } from './refresh-lock.js';

/** A report that some credentials have expired, with the means to renew them. */
export interface Expiry extends RefusedCredentials {
  /** The gate's generation when the credentials were read. */
  readonly generation: number;
  /** Whether someone else has renewed them, so that the hook need not run. */
  readonly isReplaced?: () => Promise<unknown>;
  /** Calls `onTokenExpired`. */
  readonly renew: (reset: AbortSignal) => unknown;
}
