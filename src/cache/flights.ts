import type { CacheCall } from '../client/client-options.js';
import type { ObservedCallOptions } from '../client/method-definition.js';
import type { UpdatableCache } from '../client/updatable-cache.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import type { OperationResponse } from '../operation/operation.js';
import { guard, report } from '../runtime/guard.js';
import { cloneJson } from '../runtime/json.js';
import type { CacheStorage, StoredOperation } from './cache-storage.js';
import { hasDataToStore } from './failed-paths.js';
import { matcher, queryKey, type Matcher } from './query-key.js';
import type { ResolvedQuery } from './source-resolver.js';
import type { Loss } from './verdict.js';

export type Send = (call: CacheCall) => Promise<unknown>;

/** A call, with what the cache has worked out about it. */
export interface OpenCall {
  readonly call: CacheCall;
  readonly documentToSend: PreparedDocument;
  readonly wireVariables: Variables;
  readonly operation: StoredOperation;
}

/**
 * - `behind`: the app has tried to edit the query, and found nothing to change yet. The reply may lack that edit.
 * - `outdated`: the reply is not to be stored at all.
 */
type Standing = 'current' | 'behind' | 'outdated';

/** A request that is under way. */
interface Flight extends ResolvedQuery {
  readonly leftAt: number;
  readonly operation: StoredOperation;
  readonly options: ObservedCallOptions;
  standing: Standing;
  /** Present while its optimistic data is on show. */
  layer?: () => void;
}

/** A layer is run again after each change, and would throw each time. */
function reportingOnce(): (source: string, error: unknown) => void {
  const reported = new Set<string>();
  return (source, error) => {
    if (!reported.has(source)) report(source, error);
    reported.add(source);
  };
}

/** The requests that are under way: it shows their optimistic data, and stores their replies. */
export class Flights {
  readonly #storage: CacheStorage;
  readonly #cache: UpdatableCache;
  /** In the order in which they left. */
  readonly #flights = new Set<Flight>();
  /** The watched queries whose last reply lost something to a newer fact. */
  readonly #losing = new Set<string>();

  constructor(storage: CacheStorage, cache: UpdatableCache) {
    this.#storage = storage;
    this.#cache = cache;
  }

  async send({ call, documentToSend, wireVariables, operation }: OpenCall, send: Send): Promise<unknown> {
    const { order } = this.#storage;
    const { document, options } = call;
    const leftAt = order.beginRequest();
    const flight: Flight = { document, variables: wireVariables, leftAt, operation, options, standing: 'current' };
    const finish: CacheCall['finish'] = (response, error) => {
      // The reply is good even if it cannot be cached.
      guard('Caching', () => this.#land(flight, response));
      return call.finish(response, error);
    };
    this.#flights.add(flight);
    try {
      this.#showOptimistic(flight);
      // `dedupe` keeps different contexts apart, so a query never joins a request that left before the last news.
      const context = { ...options.context, cacheEpoch: order.lastNewsAt };
      return await send({ ...call, document: documentToSend, options: { ...options, context }, finish });
    } finally {
      if (flight.layer) this.#storage.change(() => this.#removeLayer(flight));
      this.#flights.delete(flight);
      order.endRequest(leftAt);
    }
  }

  outdate(matches: Matcher): void {
    for (const flight of this.#flights) {
      if (matches(flight)) flight.standing = 'outdated';
    }
    this.#storage.order.noteNews();
  }

  outdateAll(): void {
    this.outdate(() => true);
    this.#losing.clear();
    for (const flight of this.#flights) this.#removeLayer(flight);
  }

  /** For an edit of this operation that found nothing to change. */
  markBehind(edited: StoredOperation): void {
    const roots = new Set(edited.roots());
    for (const flight of this.#flights) {
      const isOpenQuery = flight.standing === 'current' && flight.document.kind === 'query';
      if (isOpenQuery && flight.operation.roots().some((root) => roots.has(root))) flight.standing = 'behind';
    }
  }

  #showOptimistic(flight: Flight): void {
    const { document, operation, leftAt, options } = flight;
    if (!options.optimisticData) return;
    const data = cloneJson(options.optimisticData);
    const onFailure = reportingOnce();
    const layer = (): void => {
      guard('optimisticData', () => operation.store(data, { kind: 'value', sentAt: leftAt }), onFailure);
      if (document.kind === 'mutation') guard('update', () => this.#update(flight, data), onFailure);
    };
    operation.check?.(data);
    flight.layer = layer;
    this.#storage.change(() => this.#storage.layers.add(layer));
  }

  #removeLayer(flight: Flight): void {
    if (flight.layer) this.#storage.layers.delete(flight.layer);
    flight.layer = undefined;
  }

  /** It gets a copy, so that what it puts into a list is not also the caller's result. */
  #update({ leftAt, options }: Flight, data: unknown): unknown {
    if (!options.update) return undefined;
    return this.#storage.order.forMutation(leftAt, () => options.update?.(this.#cache, cloneJson(data)));
  }

  /** In one change, so that no watcher sees the old value between the guess and the truth. */
  #land(flight: Flight, response: OperationResponse): void {
    const { watchers } = this.#storage;
    if (!hasDataToStore(response)) return;
    watchers.batch(() => {
      this.#storage.change(() => {
        this.#removeLayer(flight);
        if (flight.document.kind === 'query') this.#storeQuery(flight, response);
        else this.#storeMutation(flight, response);
      });
    }, flight.options.observer);
  }

  #storeQuery(flight: Flight, { data, errors }: OperationResponse): void {
    if (flight.standing === 'outdated') return;
    const { loss } = flight.operation.store(data, { kind: 'query', leftAt: flight.leftAt }, errors);
    if (!errors?.length) this.#outdateEarlier(flight);
    if (flight.standing === 'behind') flight.operation.expire();
    this.#fetchAgainAfter(flight, flight.standing === 'behind' ? 'to-app' : loss);
  }

  /** Earlier requests for the same query have nothing left to say. */
  #outdateEarlier(flight: Flight): void {
    const isSameQuery = matcher(flight.document, flight.variables);
    for (const other of this.#flights) {
      if (other === flight) break;
      if (isSameQuery(other)) other.standing = 'outdated';
    }
  }

  /** While a stream of events outruns every reply, fetching again and again would bring nothing that they do not. */
  #fetchAgainAfter({ document, variables, operation }: Flight, loss: Loss | undefined): void {
    if (!loss) {
      if (this.#losing.size > 0) this.#losing.delete(queryKey(document, variables));
      return;
    }
    const key = queryKey(document, variables);
    const isKeptUpToDate =
      loss === 'to-server' && this.#losing.has(key) && operation.read({ includeExpired: true }) !== undefined;
    const { watchers } = this.#storage;
    const losers = watchers.all.filter(matcher(document, variables));
    if (isKeptUpToDate || losers.length === 0) return;
    this.#losing.add(key);
    this.#storage.order.noteNews();
    watchers.tell(losers, 'stale');
  }

  #storeMutation(flight: Flight, { data, errors }: OperationResponse): void {
    if (flight.standing === 'outdated') {
      this.#distrustEverything();
      return;
    }
    guard('Caching', () => flight.operation.store(data, { kind: 'mutation', sentAt: flight.leftAt }, errors));
    if (!errors?.length) guard('update', () => this.#update(flight, data));
  }

  /** The cache was cleared under a mutation. Its reply may be the last user's, and what came since may predate it. */
  #distrustEverything(): void {
    const { watchers } = this.#storage;
    this.outdate(({ document }) => document.kind === 'query');
    this.#storage.invalidateAll();
    watchers.tell(watchers.all, 'stale');
  }
}
