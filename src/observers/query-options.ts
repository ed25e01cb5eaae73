import type { CallOptions } from '../client/request-options.js';

export interface WatchOptions<Vars> extends Omit<CallOptions, 'signal' | 'optimisticData' | 'update'> {
  variables?: Vars;
  /** Fetches again this long after each request ends, while anyone is subscribed. */
  pollMs?: number;
}
