import { resetSignalOf, type AuthSession } from '../auth/auth-session.js';
import { onSessionReset } from '../auth/on-session-reset.js';
import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { Method } from '../client/method.js';
import type { CallOptions, FetchPolicy } from '../client/request-options.js';
import { cacheMiss } from '../errors/cache-miss-error.js';
import { describe, type Variables } from '../operation/document.js';
import type { OperationResponse } from '../operation/operation.js';
import { toWireVariables } from '../operation/variables.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { mergeOptions } from '../runtime/merge-options.js';
import { guard } from '../runtime/guard.js';
import { isThenable } from '../runtime/maybe-promise.js';
import type { NoInfer } from '../runtime/no-infer.js';
import { share } from '../runtime/share.js';
import { startTimer, type Timer } from '../runtime/timer.js';
import {
  watchableCaches,
  type CachedOperation,
  type CacheReadOptions,
  type ChangeCause,
  type WatchableCache,
} from './watchable-cache.js';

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

export interface WatchOptions<Vars> extends Omit<CallOptions, 'signal' | 'optimisticData'> {
  variables?: Vars;
  /** Fetches again this long after each request ends, while anyone is subscribed. */
  pollMs?: number;
}

/** A query's state as it changes. It fetches and follows the cache only while it has subscribers. */
export interface QueryObserver<Result> {
  /** A new object after each change. */
  readonly state: QueryState<Result>;
  /** A throw is reported. Returns a function that unsubscribes; the last to do so aborts the request. */
  readonly subscribe: (listener: (state: QueryState<Result>) => unknown) => () => void;
  /** Asks the network, in place of any request under way. Resolves with the state after it, and never rejects. */
  readonly refetch: () => Promise<QueryState<Result>>;
}

type Listener = (state: QueryState<unknown>) => unknown;
type StateChange = Partial<QueryState<unknown>>;

interface Request {
  readonly controller: AbortController;
  readonly done: Promise<unknown>;
  /** Present from the reply's arrival until the call has ended, which is while it is being cached. */
  response?: OperationResponse;
}

const WAITING: QueryState<unknown> = { loading: true, cacheHit: false };

function shareResult(previous: unknown, next: unknown): unknown {
  try {
    return share(previous, next);
  } catch {
    // A graph with cycles cannot be compared, and is taken as it is.
    return next;
  }
}

export class Observer implements QueryObserver<unknown> {
  #state = WAITING;
  #options: WatchOptions<unknown>;
  readonly #method: UntypedMethod;
  readonly #session: AuthSession;
  readonly #listeners = new Set<Listener>();
  readonly #variables: Variables;
  readonly #policy: FetchPolicy;
  readonly #cache?: WatchableCache;
  readonly #operation?: CachedOperation;
  /** What `state.data` was made from. Equal to no reply once the converter has failed, so that it is tried again. */
  #wireData: unknown;
  #request?: Request;
  /** That of the user whose data this is. */
  #resetSignal: AbortSignal;
  #pollTimer: Timer;
  /** Present while anyone is subscribed. */
  #stop?: () => void;
  /** It has yet to be fetched, and no request is under way. */
  #needsFetch = true;
  /** Settles when the converter has finished with what the cache had. */
  #cachedDataShown?: Promise<void>;

  constructor(method: UntypedMethod, options: WatchOptions<unknown> = {}) {
    const { document } = method;
    const { defaults } = definitionOf(method);
    const { cache, session, fetchPolicy = 'cache-first' } = mergeOptions(defaults, options);
    if (document.kind !== 'query') {
      throw new TypeError(
        `The ${describe(document)} cannot be watched, because only a query can be fetched again safely. ` +
          'Call its method, or in React pass it to useMutation.',
      );
    }
    this.#method = method;
    this.#session = defaults.session;
    this.#options = options;
    this.#policy = fetchPolicy;
    this.#resetSignal = resetSignalOf(session);
    this.#variables = toWireVariables(document, options.variables).variables;
    this.#cache = fetchPolicy === 'no-cache' ? undefined : watchableCaches.find(cache);
    if (this.#cache) cache?.join(session);
    this.#operation = this.#cache?.open(document, this.#variables);
    this.#startFromCache();
  }

  readonly subscribe = (listener: Listener): (() => void) => {
    // Wrapped, so that one function can subscribe twice.
    const subscriber: Listener = (state) => listener(state);
    this.#listeners.add(subscriber);
    if (!this.#stop) this.#start();
    return () => {
      this.#listeners.delete(subscriber);
      // A tick later, so that a subscriber who leaves and comes straight back, as under StrictMode, changes nothing.
      void Promise.resolve().then(() => {
        if (this.#listeners.size === 0) this.#stop?.();
      });
    };
  };

  readonly refetch = async (): Promise<QueryState<unknown>> => {
    this.#fetch();
    return this.settled();
  };

  /** With no subscriber it has not heard of a reset, and still must not show the last user's data. */
  get state(): QueryState<unknown> {
    return this.#userHasChanged() ? WAITING : this.#state;
  }

  get startsFromCache(): boolean {
    return this.#operation !== undefined && this.#policy !== 'network-only';
  }

  /** For the next request. The variables and the fetch policy must be equal to the first ones. */
  setOptions(options: WatchOptions<unknown>): void {
    const pollHasChanged = options.pollMs !== this.#options.pollMs;
    this.#options = options;
    if (pollHasChanged && !this.#request) this.#pollLater();
  }

  /** Fetches if that is still to be done, and resolves when no request is under way. */
  async settled(): Promise<QueryState<unknown>> {
    if (this.#needsFetch) this.#fetch();
    await this.#cachedDataShown;
    while (this.#request) await this.#request.done;
    return this.state;
  }

  #userHasChanged(): boolean {
    return this.#resetSignal !== resetSignalOf(this.#session);
  }

  #startFromCache(): void {
    const wireData = this.#readCache({ includeExpired: false });
    if (wireData && this.startsFromCache) {
      this.#needsFetch = this.#policy === 'cache-and-network';
      this.#cachedDataShown = this.#show(wireData, { cacheHit: true, loading: this.#needsFetch, error: undefined });
    } else if (this.#policy === 'cache-only') {
      this.#showMiss();
    }
  }

  #showMiss(): void {
    const error = cacheMiss(describe(this.#method.document));
    this.#needsFetch = false;
    this.#wireData = undefined;
    this.#setState({ data: undefined, loading: false, error });
  }

  #start(): void {
    const stopListening = onSessionReset(this.#session, () => this.#forgetUser());
    const stopWatching = this.#watchCache();
    this.#stop = () => {
      this.#stop = undefined;
      stopListening();
      stopWatching?.();
      if (this.#request) this.#needsFetch = true;
      this.#cancel();
    };
    if (this.#userHasChanged()) this.#forgetUser();

    // The cache may have changed since this was made.
    if (this.#needsFetch) this.#startFromCache();
    else if (this.#operation && !this.#request) this.#onCacheChange(this.#operation.isStale?.() ? 'stale' : 'write');

    if (this.#needsFetch) this.#fetch();
    else if (!this.#request) this.#pollLater();
  }

  #watchCache(): (() => void) | undefined {
    if (!this.#operation) return undefined;
    return this.#cache?.watch({
      document: this.#method.document,
      variables: this.#variables,
      operation: this.#operation,
      changed: (cause) => this.#onCacheChange(cause),
    });
  }

  #onCacheChange(cause: ChangeCause): void {
    const isOwnReply = cause === 'write' && this.#request?.response !== undefined;
    if (isOwnReply) return;
    const wireData = this.#readCache({ includeExpired: true });
    const hasShownData = Boolean(this.#wireData);
    if (cause === 'stale' && this.#policy !== 'cache-only') this.#fetch();
    if (wireData) {
      const waitsForNetwork = this.#policy === 'network-only' && !hasShownData;
      if (wireData === this.#wireData || waitsForNetwork) return;
      const errorStillHolds = this.#request !== undefined || this.#operation?.hasFailedFields?.() === true;
      void this.#show(wireData, errorStillHolds ? {} : { error: undefined });
    } else if (this.#policy === 'cache-only') {
      if (hasShownData) this.#showMiss();
    } else if (cause === 'removal') {
      this.#fetch();
    } else if (hasShownData && !this.#state.error && !this.#request) {
      this.#repair();
    }
  }

  /** A write has pushed this query's data out. Two queries could do that to each other for ever. */
  #repair(): void {
    const repairers = this.#cache?.repairers ?? [];
    if (!repairers.includes(this)) this.#fetch([...repairers, this]);
  }

  /** Nothing of the last user may stay on show. */
  #forgetUser(): void {
    this.#resetSignal = resetSignalOf(this.#session);
    this.#wireData = undefined;
    // Subscribers hear of it even if there was nothing to drop, because they may be keeping earlier data.
    this.#state = { loading: false, cacheHit: false };
    if (this.#policy === 'cache-only') this.#showMiss();
    else this.#fetch();
  }

  #readCache(options: CacheReadOptions): unknown {
    const cached = guard('Caching', () => this.#operation?.read(options));
    return share(this.#wireData, cached);
  }

  #fetch(repairers: readonly object[] = []): void {
    this.#cancel();
    this.#needsFetch = false;
    const request: Request = {
      controller: new AbortController(),
      // A tick later, so that several causes in one tick make one request, with the tokens as they are by then.
      done: Promise.resolve().then(() => this.#run(request, repairers)),
    };
    this.#request = request;
    this.#setState({ loading: true });
  }

  async #run(request: Request, repairers: readonly object[]): Promise<void> {
    const { signal } = request.controller;
    if (signal.aborted) return;
    const onResponse = (response: OperationResponse): void => {
      request.response = response;
      if (this.#cache) this.#cache.repairers = repairers;
    };
    let error: Error | undefined;
    try {
      await this.#method(this.#options.variables, {
        ...this.#options,
        signal,
        fetchPolicy: this.#policy === 'no-cache' ? 'no-cache' : 'network-only',
        observer: { onResponse, makesOwnResult: true },
      });
    } catch (thrown) {
      error = thrown as Error;
    }
    const { response } = request;
    request.response = undefined;
    if (response && this.#cache) this.#cache.repairers = [];
    if (signal.aborted) return;

    // The cache's view also has the merged pages and the optimistic updates.
    // Reading also tells the cache which entities to follow, so it is done after a partial reply too.
    const isCached = !error || (response !== undefined && this.#operation?.hasFailedFields?.() === true);
    const cached = isCached ? this.#readCache({ includeExpired: true }) : undefined;
    const wireData = cached || share(this.#wireData, response?.data);
    await this.#show(wireData, { error, headers: response?.headers, cacheHit: false, loading: false });
    if (signal.aborted) return;
    this.#request = undefined;
    this.#pollLater();
  }

  #cancel(): void {
    clearTimeout(this.#pollTimer);
    this.#request?.controller.abort();
    this.#request = undefined;
  }

  #pollLater(): void {
    clearTimeout(this.#pollTimer);
    if (this.#stop) this.#pollTimer = startTimer(() => this.#fetch(), this.#options.pollMs);
  }

  /** Synchronous unless the converter is not. */
  async #show(wireData: unknown, status: StateChange): Promise<void> {
    const { toResult } = definitionOf(this.#method);
    const request = this.#request;
    const change = { ...status, data: this.#state.data };
    const isConverted = wireData === this.#wireData && change.data !== undefined;
    if (wireData && !isConverted) {
      this.#wireData = wireData;
      try {
        const result = toResult(wireData, this.#variables);
        change.data = shareResult(change.data, isThenable(result) ? await result : result);
      } catch (error) {
        // A converter often cannot take partial data, and the reply's own error says more.
        change.error ??= error as Error;
        if (this.#wireData === wireData) this.#wireData = {};
      }
      const isSuperseded = this.#wireData !== wireData;
      if (isSuperseded) change.data = this.#state.data;
    }
    const isStatusCurrent = this.#request === request;
    this.#setState(isStatusCurrent ? change : { data: change.data });
  }

  #setState(change: StateChange): void {
    const state = this.#state;
    const changesNothing = Object.entries(change).every(([key, value]) => state[key as keyof StateChange] === value);
    if (changesNothing) return;
    this.#state = { ...state, ...change };
    for (const listener of [...this.#listeners]) {
      if (this.#listeners.has(listener)) guard('A query listener', () => listener(this.state));
    }
  }
}

/** Watches an SDK method's result, with either cache or with none. For a document, pass `client.makeQuery(document)`. */
export function watchQuery<Vars, Data, Result>(
  method: Method<Vars, Data, Result>,
  options?: WatchOptions<NoInfer<Vars>>,
): QueryObserver<Result> {
  // Copied, because the caller's objects may go on changing, as a reactive store's do.
  const fixedOptions = { ...options, variables: copyPlain(options?.variables) };
  const observer = new Observer(method as unknown as UntypedMethod, fixedOptions);
  // A plain object hides what only the hooks use, and works behind a reactive store's `Proxy`.
  return {
    get state() {
      return observer.state;
    },
    subscribe: observer.subscribe,
    refetch: observer.refetch,
  } as QueryObserver<Result>;
}
