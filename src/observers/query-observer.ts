import { resetSignalOf } from '../auth/auth-session.js';
import { onSessionReset } from '../auth/on-session-reset.js';
import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { Method } from '../client/method.js';
import type { CallOptions } from '../client/request-options.js';
import { CacheMissError } from '../errors/cache-miss-error.js';
import { describe, type Variables } from '../operation/document.js';
import type { OperationResponse } from '../operation/operation.js';
import { toWireVariables } from '../operation/variables.js';
import { checkOption, mergeOptions } from '../runtime/check-options.js';
import { guard } from '../runtime/guard.js';
import { isThenable } from '../runtime/maybe-promise.js';
import { share } from '../runtime/share.js';
import { startTimer, type Timer } from '../runtime/timer.js';
import { watchableCaches, type CachedOperation, type ChangeCause, type WatchableCache } from './watchable-cache.js';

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

interface Request {
  readonly controller: AbortController;
  readonly done: Promise<unknown>;
  response?: OperationResponse;
}

const WAITING: QueryState<unknown> = { loading: true, cacheHit: false };

export class Observer implements QueryObserver<unknown> {
  #state = WAITING;
  #options: WatchOptions<unknown>;
  readonly #method: UntypedMethod;
  readonly #listeners = new Set<(state: QueryState<unknown>) => unknown>();
  readonly #variables: Variables;
  readonly #policy: string;
  readonly #cache?: WatchableCache;
  readonly #operation?: CachedOperation;
  /** What `state.data` was made from. Equal to no reply once the converter has failed, so that it is tried again. */
  #wire: unknown;
  #request?: Request;
  /** Whose data this is. */
  #user: unknown;
  #poll: Timer;
  #stop?: () => void;
  /** It has yet to be fetched, and no request is under way. */
  #wanted = true;
  /** Settles when the converter has finished with what the cache had. */
  #converted?: Promise<void>;

  constructor(method: UntypedMethod, options: WatchOptions<unknown> = {}) {
    const { document } = method;
    const { cache, session, fetchPolicy = 'cache-first' } = mergeOptions(definitionOf(method).defaults, options);
    checkOption(document.kind === 'query', `The ${describe(document)}`, 'a query');
    this.#method = method;
    this.#options = options;
    this.#policy = fetchPolicy;
    this.#user = resetSignalOf(session);
    this.#variables = toWireVariables(document, options.variables).variables;
    this.#cache = fetchPolicy === 'no-cache' ? undefined : watchableCaches.find(cache);
    if (this.#cache) cache?.join(session);
    this.#operation = this.#cache?.open(document, this.#variables);
    this.#look();
  }

  readonly subscribe = (listener: (state: QueryState<unknown>) => unknown): (() => void) => {
    const own: typeof listener = (state) => listener(state);
    this.#listeners.add(own);
    if (!this.#stop) this.#start();
    return () => {
      this.#listeners.delete(own);
      // A tick later, so that a subscriber who leaves and comes straight back, as under StrictMode, changes nothing.
      void Promise.resolve().then(() => this.#listeners.size || this.#stop?.());
    };
  };

  readonly refetch = async (): Promise<QueryState<unknown>> => {
    this.#fetch();
    return this.settled();
  };

  /** With no subscriber it has not heard of a reset, and still must not show the last user's data. */
  get state(): QueryState<unknown> {
    return this.#user === resetSignalOf(definitionOf(this.#method).defaults.session) ? this.#state : WAITING;
  }

  get startsFromCache(): boolean {
    return !!this.#operation && this.#policy !== 'network-only';
  }

  /** For the next request. The variables and the fetch policy must be equal to the first ones. */
  setOptions(options: WatchOptions<unknown>): void {
    const { pollMs } = this.#options;
    this.#options = options;
    if (pollMs !== options.pollMs && !this.#request) this.#pollLater();
  }

  /** Fetches if that is still to be done, and resolves when no request is under way. */
  async settled(): Promise<QueryState<unknown>> {
    if (this.#wanted) this.#fetch();
    await this.#converted;
    while (this.#request) await this.#request.done;
    return this.state;
  }

  /** Takes what the cache has for a start. */
  #look(): void {
    const wire = this.#read(false);
    if (wire && this.startsFromCache) {
      this.#wanted = this.#policy === 'cache-and-network';
      this.#converted = this.#show(wire, { cacheHit: true, loading: this.#wanted, error: undefined });
    } else if (this.#policy === 'cache-only') this.#miss();
  }

  #miss(): void {
    const error = new CacheMissError(`The ${describe(this.#method.document)} is not in the cache.`);
    this.#wanted = false;
    this.#wire = undefined;
    this.#set({ data: undefined, loading: false, error });
  }

  #start(): void {
    const { document } = this.#method;
    const { defaults } = definitionOf(this.#method);
    const watcher = this.#operation && {
      document,
      variables: this.#variables,
      operation: this.#operation,
      changed: this.#changed,
    };
    const stopListening = onSessionReset(defaults.session, this.#forget);
    const stopWatching = watcher ? this.#cache?.watch(watcher) : undefined;
    this.#stop = () => {
      this.#stop = undefined;
      stopListening();
      stopWatching?.();
      this.#wanted ||= !!this.#request;
      this.#cancel();
    };
    if (this.#user !== resetSignalOf(defaults.session)) this.#forget();
    // The cache may have changed since this was made.
    if (this.#wanted) this.#look();
    else if (watcher && !this.#request) this.#changed('write');
    if (this.#wanted) this.#fetch();
    else if (!this.#request) this.#pollLater();
  }

  readonly #changed = (cause: ChangeCause): void => {
    const dropped = cause === 'removal';
    // This query's own reply is being cached, and is about to be shown.
    if (this.#request?.response && !dropped) return;
    const wire = this.#read(true);
    if (wire) {
      if (wire !== this.#wire && (this.#wire ?? this.#policy !== 'network-only'))
        void this.#show(wire, this.#request ? {} : { error: undefined });
    } else if (this.#policy === 'cache-only') {
      if (this.#wire) this.#miss();
    } else if (dropped) this.#fetch();
    else if (this.#wire && !this.#state.error && !this.#request) {
      // A write has pushed this query's data out. Two queries could do that to each other for ever.
      const { repairers } = this.#cache as WatchableCache;
      if (!repairers.includes(this)) this.#fetch([...repairers, this]);
    }
  };

  /** The user has changed: nothing of the last one may stay on show. */
  readonly #forget = (): void => {
    this.#user = resetSignalOf(definitionOf(this.#method).defaults.session);
    this.#wire = undefined;
    // Subscribers hear of it even if there was nothing to drop, because they may be keeping earlier data.
    this.#state = { loading: false, cacheHit: false };
    if (this.#policy === 'cache-only') this.#miss();
    else this.#fetch();
  };

  #read(expiredToo: boolean): unknown {
    return share(
      this.#wire,
      guard('Caching', () => this.#operation?.read({ includeExpired: expiredToo })),
    );
  }

  #fetch(repairers: object[] = []): void {
    this.#cancel();
    this.#wanted = false;
    const controller = new AbortController();
    const run = async (): Promise<void> => {
      // A tick later, so that several causes in one tick make one request, with the tokens as they are by then.
      await Promise.resolve();
      const options = {
        ...this.#options,
        signal: controller.signal,
        fetchPolicy: this.#policy === 'no-cache' ? 'no-cache' : 'network-only',
      } as const;
      const cache: Partial<WatchableCache> = this.#cache ?? {};
      const onResponse = (reply: OperationResponse): void => {
        request.response = reply;
        cache.repairers = repairers;
      };
      let error: Error | undefined;
      try {
        if (!controller.signal.aborted)
          await this.#method(options.variables, { ...options, observer: { onResponse, makesOwnResult: true } });
      } catch (thrown) {
        error = thrown as Error;
      }
      const { response } = request;
      request.response = undefined;
      if (response) cache.repairers = [];
      if (controller.signal.aborted) return;
      // The cache's view also has the merged pages and the optimistic updates.
      const wire = (!error && this.#read(true)) || share(this.#wire, response?.data);
      await this.#show(wire, { error, headers: response?.headers, cacheHit: false, loading: false });
      if (controller.signal.aborted) return;
      this.#request = undefined;
      this.#pollLater();
    };
    const request: Request = (this.#request = { controller, done: run() });
    this.#set({ loading: true });
  }

  #cancel(): void {
    clearTimeout(this.#poll);
    this.#request?.controller.abort();
    this.#request = undefined;
  }

  #pollLater(): void {
    clearTimeout(this.#poll);
    if (this.#stop) this.#poll = startTimer(() => this.#fetch(), this.#options.pollMs);
  }

  /** Synchronous unless the converter is not. */
  async #show(wire: unknown, more: Partial<QueryState<unknown>>): Promise<void> {
    const { toResult } = definitionOf(this.#method);
    const request = this.#request;
    let { data } = this.#state;
    if (wire && (wire !== this.#wire || data === undefined)) {
      this.#wire = wire;
      try {
        let result = toResult(wire, this.#variables);
        if (isThenable(result)) result = await result;
        // A graph with cycles cannot be compared, and is taken as it is.
        data =
          guard(
            '',
            () => share(data, result),
            () => undefined,
          ) ?? result;
      } catch (error) {
        // A converter often cannot take partial data, and the reply's own error says more.
        more = { ...more, error: more.error ?? (error as Error) };
        if (this.#wire === wire) this.#wire = {};
      }
      if (this.#wire !== wire) data = this.#state.data;
    }
    this.#set(this.#request === request ? { ...more, data } : { data });
  }

  #set(change: Partial<QueryState<unknown>>): void {
    const state = this.#state;
    if (Object.entries(change).every(([key, value]) => state[key as keyof typeof state] === value)) return;
    this.#state = { ...state, ...change };
    for (const listener of [...this.#listeners])
      if (this.#listeners.has(listener)) guard('A query listener', () => listener(this.state));
  }
}

/** Watches an SDK method's result, with either cache or with none. For a document, pass `client.makeQuery(document)`. */
export function watchQuery<Vars, Data, Result>(
  method: Method<Vars, Data, Result>,
  options?: WatchOptions<NoInfer<Vars>>,
): QueryObserver<Result> {
  return new Observer(method as unknown as UntypedMethod, options) as QueryObserver<Result>;
}
