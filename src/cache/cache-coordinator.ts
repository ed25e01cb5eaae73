import { resetSignalOf } from '../auth/auth-session.js';
import type { CacheCall } from '../client/client-options.js';
import type { ObservedCallOptions } from '../client/method-definition.js';
import { cacheMiss } from '../errors/cache-miss-error.js';
import { createHeaders } from '../http/create-headers.js';
import type { CachedOperation, WatchableCache, Watcher } from '../observers/watchable-cache.js';
import { decodeData } from '../operation/decode-data.js';
import { describe, type PreparedDocument, type Variables } from '../operation/document.js';
import { isUploadable } from '../operation/file-kinds.js';
import { toWireVariables } from '../operation/variables.js';
import { abortReason } from '../runtime/abort.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { guard } from '../runtime/guard.js';
import type { CacheStorage } from './cache-storage.js';
import type { ResolvedQuery } from './source-resolver.js';

type Send = (call: CacheCall) => Promise<unknown>;

/** A request that is under way. */
interface Flight extends ResolvedQuery {
  /** Something newer has happened to this query, so its reply is not to be cached. */
  outdated: boolean;
}

/** A call, with what the cache has worked out about it. */
interface OpenCall {
  readonly call: CacheCall;
  readonly documentToSend: PreparedDocument;
  readonly wireVariables: Variables;
  readonly operation: CachedOperation;
}

type Matcher = (query: ResolvedQuery) => boolean;

const FETCH_POLICIES = ['cache-first', 'cache-and-network', 'cache-only', 'network-only', 'no-cache'];

/** With no variables, it matches the document whatever its variables. */
function matcher({ text, name }: PreparedDocument, variables?: Variables): Matcher {
  const isSameDocument: Matcher = ({ document }) => document.text === text && document.name === name;
  if (!variables) return isSameDocument;
  const key = canonicalKey(variables);
  return (query) => isSameDocument(query) && canonicalKey(query.variables) === key;
}

/** An abort or a logout in the same tick ends a hit as it would a request. */
async function answerFromCache({ options, finish }: CacheCall, data: unknown): Promise<unknown> {
  const resetSignal = resetSignalOf(options.session);
  await Promise.resolve();
  if (options.signal?.aborted) throw abortReason(options.signal);
  const belongsToUser = Boolean(options.authenticated) || Boolean(options.transport?.session);
  if (belongsToUser && resetSignal.aborted) throw abortReason(resetSignal);
  return finish({ data, status: 200, headers: createHeaders() });
}

/** Stands between calls and a storage: applies the fetch policy, and keeps outdated replies out. */
export class CacheCoordinator implements WatchableCache {
  readonly #storage: CacheStorage;
  /** In the order in which they began. */
  readonly #flights = new Set<Flight>();
  #invalidations = 0;

  constructor(storage: CacheStorage) {
    this.#storage = storage;
  }

  open(document: PreparedDocument, variables: Variables): CachedOperation {
    return this.#storage.open(this.#storage.documentToSend(document), variables);
  }

  watch(watcher: Watcher): () => void {
    return this.#storage.watchers.add(watcher);
  }

  clear(): void {
    this.#invalidate(() => true);
    this.#storage.clear();
  }

  invalidateQuery(document: PreparedDocument, variables?: Variables): void {
    this.#invalidate(matcher(document, variables));
    this.#storage.removeQuery(document, variables);
  }

  setQueryData({ document, variables }: ResolvedQuery, dataOrUpdater: unknown): void {
    const operation = this.open(document, variables);
    let data = dataOrUpdater;
    if (typeof dataOrUpdater === 'function') {
      const cached = operation.read({ includeExpired: true, withoutOptimistic: true });
      data = (dataOrUpdater as (cached: unknown) => unknown)(cached);
    }
    if (data === undefined) return;
    this.#outdateFlights(matcher(document, variables));
    operation.write(data);
  }

  async handle(call: CacheCall, send: Send): Promise<unknown> {
    const { document, options } = call;
    const { fetchPolicy = 'cache-first' } = options;
    if (!FETCH_POLICIES.includes(fetchPolicy)) {
      throw new TypeError(
        `The ${describe(document)} was given the unknown fetchPolicy "${fetchPolicy}". ` +
          `Use one of ${FETCH_POLICIES.join(', ')}.`,
      );
    }
    if (fetchPolicy === 'no-cache') return send(call);

    const { variables: wireVariables, files } = toWireVariables(
      document,
      call.variables,
      options.isFile ?? isUploadable,
    );
    // Every file is `null` among the variables, so queries about different files would share a result.
    if (files && document.kind === 'query') {
      if (fetchPolicy === 'cache-only') throw cacheMiss(describe(document));
      return send(call);
    }
    const documentToSend = this.#storage.documentToSend(document);
    const operation = this.#storage.open(documentToSend, wireVariables);
    const openCall: OpenCall = { call, documentToSend, wireVariables, operation };
    if (document.kind !== 'query' || fetchPolicy === 'network-only') return this.#fetch(openCall, send);

    const data = guard('Caching', () => operation.read());
    if (!data) {
      if (fetchPolicy === 'cache-only') throw cacheMiss(describe(document));
      return this.#fetch(openCall, send);
    }
    if (fetchPolicy === 'cache-and-network') {
      // Nobody waits for this one. A watcher does its own fetching, and hears of failures.
      const ignore = (): undefined => undefined;
      this.#fetch({ ...openCall, call: { ...call, finish: ignore } }, send).catch(ignore);
    }
    return answerFromCache(call, data);
  }

  adaptSubscription(document: PreparedDocument): PreparedDocument {
    const documentToSend = this.#storage.documentToSend(document);
    return {
      ...documentToSend,
      decode: (data, variables = {}, errors) => {
        if (!errors?.length) guard('Caching', () => this.#storage.open(documentToSend, variables).write(data));
        return decodeData(document, data, { variables });
      },
    };
  }

  #fetch({ call, documentToSend, wireVariables, operation }: OpenCall, send: Send): Promise<unknown> {
    const { document, options } = call;
    const flight: Flight = { document, variables: wireVariables, outdated: false };
    const optimistic = options.optimisticData
      ? this.#storage.showOptimistic?.(documentToSend, wireVariables, options.optimisticData)
      : undefined;
    const finish: CacheCall['finish'] = (response, error) => {
      if (!error && !flight.outdated) {
        if (document.kind === 'query') this.#outdateFlights(matcher(document, wireVariables), { before: flight });
        const write = (): void => (optimistic ? optimistic.confirm(response.data) : operation.write(response.data));
        // The reply is good even if it cannot be cached.
        guard('Caching', () => this.#storage.watchers.attribute((options as ObservedCallOptions).observer, write));
      }
      return call.finish(response, error);
    };
    this.#flights.add(flight);
    // `dedupe` keeps different contexts apart, so a refetch never joins a request from before an invalidation.
    const context = { ...options.context, cacheEpoch: this.#invalidations };
    return send({ ...call, document: documentToSend, options: { ...options, context }, finish }).finally(() => {
      this.#flights.delete(flight);
      optimistic?.withdraw();
    });
  }

  #invalidate(matches: Matcher): void {
    this.#outdateFlights(matches);
    this.#invalidations++;
    this.#storage.watchers.invalidate(matches);
  }

  #outdateFlights(matches: Matcher, { before }: { before?: Flight } = {}): void {
    for (const flight of this.#flights) {
      if (flight === before) break;
      flight.outdated ||= matches(flight);
    }
  }
}
