import { resetSignalOf, type AuthSession } from '../auth/auth-session.js';
import { onSessionReset } from '../auth/on-session-reset.js';
import type { Cache, CacheCall } from '../client/client-options.js';
import { checkOption } from '../runtime/check-options.js';
import { guard } from '../runtime/guard.js';
import { abortReason } from '../runtime/abort.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { describe, type DocumentInput, type PreparedDocument, type Variables } from '../operation/document.js';
import { prepareDocument } from '../operation/prepare-document.js';
import { isUploadable, toWireVariables } from '../operation/variables.js';
import { CacheMissError } from './cache-miss-error.js';
import type { CacheSnapshot } from './snapshot.js';

/** A document, or an SDK method. */
export type QuerySource<Data = unknown, Vars = never> =
  DocumentInput<Data, Vars> | { readonly document: PreparedDocument<Data, Vars> };

/** One operation with its variables, as a cache sees it. All data is in wire form. */
export interface CachedOperation {
  /** What the last `read` looked at. */
  readonly dependencies: ReadonlySet<string>;
  /** All the data in a copy of its own, or nothing. `expiredToo` also takes what is too old to answer a new query. */
  read(expiredToo?: boolean, withoutOptimistic?: boolean): unknown;
  write(data: unknown): void;
}

export interface Watcher {
  readonly document: PreparedDocument;
  readonly variables: Variables;
  readonly operation: CachedOperation;
  /** `dropped` says that data was removed on purpose, and not pushed out by a write. */
  changed(dropped: boolean): void;
}

interface Flight extends Pick<Watcher, 'document' | 'variables'> {
  /** Something newer has happened to this query, so its reply is not to be cached. */
  outdated?: boolean;
}

type Matcher = (other: Flight) => boolean;

function matcher({ text, name }: PreparedDocument, variables?: Variables): Matcher {
  const key = variables && canonicalKey(variables);
  return (other) =>
    other.document.text === text && other.document.name === name && (!key || canonicalKey(other.variables) === key);
}

/** What both caches share: fetch policies, watchers, and the tie to the session. */
export abstract class QueryCache implements Cache {
  /** @internal */
  readonly watchers = new Set<Watcher>();
  /** @internal The watchers whose refetching has led to the write that is under way. */
  repairers: readonly object[] = [];
  #invalidations = 0;
  readonly #flights = new Set<Flight>();
  readonly #sessions = new WeakSet<AuthSession>();
  readonly #documents = new Map<DocumentInput, PreparedDocument>();
  /** Which watchers an `invalidateQuery` that is under way applies to. */
  #invalidating?: Matcher;

  /** A JSON-safe snapshot, for `initialState`. Optimistic data is not in it. */
  abstract flush(): CacheSnapshot;

  /** @internal */
  abstract open(document: PreparedDocument, variables: Variables): CachedOperation;

  /** @internal Removes one query, or with no variables all that it has cached, or with no document everything. */
  protected abstract drop(document?: PreparedDocument, variables?: Variables): void;

  /** @internal The document to send in place of this one. */
  protected adapt?(document: PreparedDocument): PreparedDocument;

  /** @internal Shows data until the returned function is called, with the real data if there is any. */
  protected assume?(document: PreparedDocument, variables: Variables, data: unknown): (real?: unknown) => void;

  /** Forgets everything. Watched queries are fetched again. `session.reset()` does this too. */
  clear(): void {
    this.#invalidate(() => true);
  }

  /** Drops a query, for all its variables if none are given, and fetches it again wherever it is watched. */
  invalidateQuery<Vars>(source: QuerySource<unknown, Vars>, variables?: NoInfer<Vars>): void {
    const [document, wire] = this.resolve(source, variables);
    const chosen = variables === undefined ? undefined : wire;
    this.#invalidate(matcher(document, chosen), document, chosen);
  }

  /** Writes a query's whole `data`, in wire form. An updater is given what is cached, less optimistic data; `undefined` changes nothing. */
  setQueryData<Data, Vars>(
    source: QuerySource<Data, Vars>,
    variables: NoInfer<Vars> | undefined,
    data: NoInfer<Data> | ((cached: Data | undefined) => NoInfer<Data> | undefined),
  ): void {
    const [document, wire] = this.resolve(source, variables);
    const operation = this.open(this.adapt?.(document) ?? document, wire);
    const next = typeof data === 'function' ? (data as (cached: unknown) => unknown)(operation.read(true, true)) : data;
    if (next === undefined) return;
    this.#outdate(matcher(document, wire));
    operation.write(next);
  }

  /** Called by `GraphQLClient` for each call. */
  async handle(call: CacheCall, send: (call: CacheCall) => Promise<unknown>): Promise<unknown> {
    const { document, options, finish } = call;
    const { fetchPolicy: policy = 'cache-first', session, signal, optimisticData } = options;
    checkOption(
      /^(cache-(first|and-network|only)|network-only|no-cache)$/.test(policy),
      'fetchPolicy',
      'a known policy',
    );
    if (policy === 'no-cache') return send(call);

    const { variables } = toWireVariables(document, call.variables, options.isFile ?? isUploadable);
    const sent = this.attach(document, session);
    const operation = this.open(sent, variables);
    const isQuery = document.kind === 'query';
    const fetch = (outcome: CacheCall['finish']): Promise<unknown> => {
      const flight: Flight = { document, variables };
      const settle = optimisticData && this.assume?.(sent, variables, optimisticData);
      const store: CacheCall['finish'] = (response, error) => {
        if (!error && !flight.outdated) {
          if (isQuery) this.#outdate(matcher(document, variables), flight);
          // The reply is good even if it cannot be cached.
          guard('Caching', () => (settle ? settle(response.data) : operation.write(response.data)));
        }
        return outcome(response, error);
      };
      this.#flights.add(flight);
      // `dedupe` keeps different contexts apart, so a refetch never joins a request from before an invalidation.
      const context = { ...options.context, cacheEpoch: this.#invalidations };
      return send({ ...call, document: sent, options: { ...options, context }, finish: store }).finally(() => {
        this.#flights.delete(flight);
        settle?.();
      });
    };

    const data = isQuery && policy !== 'network-only' && guard('Caching', () => operation.read());
    if (!data) {
      if (isQuery && policy === 'cache-only')
        throw new CacheMissError(`The ${describe(document)} is not in the cache.`);
      return fetch(finish);
    }
    // Nobody waits for this one. A watcher does its own fetching, and hears of failures.
    if (policy === 'cache-and-network') fetch(() => undefined).catch(() => undefined);
    // An abort or a logout in the same tick ends a hit as it would a request.
    const reset = resetSignalOf(session);
    await Promise.resolve();
    for (const cut of [signal, options.authenticated && reset]) if (cut && cut.aborted) throw abortReason(cut);
    return finish({ data, status: 200, headers: new Headers() });
  }

  /** Called by `SubscriptionClient` for each subscription that it defines. */
  adaptSubscription(document: PreparedDocument, session: AuthSession): PreparedDocument {
    const sent = this.attach(document, session);
    return {
      ...sent,
      decode: (data, variables = {}, errors) => {
        if (!errors?.length) guard('Caching', () => this.open(sent, variables).write(data));
        return document.decode?.(data, variables) ?? data;
      },
    };
  }

  /** Called by `GraphQLClient` when it is made. From then on, a reset of the session clears the cache. */
  join(session: AuthSession): void {
    if (!this.#sessions.has(session)) onSessionReset(session, () => this.clear());
    this.#sessions.add(session);
  }

  /** @internal Ties the cache to a session that uses it, and returns the document to send. */
  attach(document: PreparedDocument, session: AuthSession): PreparedDocument {
    this.join(session);
    return this.adapt?.(document) ?? document;
  }

  /** @internal */
  protected resolve(source: QuerySource, variables: unknown): [PreparedDocument, Variables] {
    const input = typeof source !== 'string' && 'document' in source ? source.document : source;
    const document = this.#documents.get(input) ?? prepareDocument(input);
    if (this.#documents.size > 1000) this.#documents.clear();
    this.#documents.set(input, document);
    return [document, toWireVariables(document, variables).variables];
  }

  /** @internal Tells the watchers that read any of these. */
  protected notify(changed: ReadonlySet<string>, dropped = false): void {
    const invalidating = this.#invalidating;
    this.#invalidating = undefined;
    for (const watcher of [...this.watchers]) {
      const { dependencies } = watcher.operation;
      const [few, many] = changed.size < dependencies.size ? [changed, dependencies] : [dependencies, changed];
      let affected = invalidating?.(watcher);
      for (const key of few) if ((affected ||= many.has(key))) break;
      if (affected && this.watchers.has(watcher)) watcher.changed(dropped);
    }
  }

  #invalidate(matches: Matcher, document?: PreparedDocument, variables?: Variables): void {
    this.#outdate(matches);
    this.#invalidations++;
    this.#invalidating = matches;
    this.drop(document, variables);
  }

  /** Marks the matching requests in flight, or only those that began before `until`. */
  #outdate(matches: Matcher, until?: Flight): void {
    for (const flight of this.#flights) {
      if (flight === until) break;
      flight.outdated ||= matches(flight);
    }
  }
}
