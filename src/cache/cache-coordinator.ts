import { resetSignalOf } from '../auth/auth-session.js';
import type { CacheCall } from '../client/client-options.js';
import type { UpdatableCache } from '../client/updatable-cache.js';
import { cacheMiss } from '../errors/cache-miss-error.js';
import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import { createHeaders } from '../http/create-headers.js';
import type { WatchableCache, Watcher } from '../observers/watchable-cache.js';
import { decodeData } from '../operation/decode-data.js';
import { describe, type PreparedDocument, type Variables } from '../operation/document.js';
import { isUploadable } from '../operation/file-kinds.js';
import { toWireVariables } from '../operation/variables.js';
import { abortReason } from '../runtime/abort.js';
import { guard } from '../runtime/guard.js';
import { createWarnOnce } from '../runtime/warn-once.js';
import { writeFromApp, type CacheStorage, type StoredOperation } from './cache-storage.js';
import { hasDataToStore } from './failed-paths.js';
import { Flights, type OpenCall, type Send } from './flights.js';
import { matcher } from './query-key.js';
import type { ResolvedQuery } from './source-resolver.js';

const FETCH_POLICIES = ['cache-first', 'cache-and-network', 'cache-only', 'network-only', 'no-cache'];

/** An abort or a logout in the same tick ends a hit as it would a request. */
async function answerFromCache({ options, finish }: CacheCall, data: unknown): Promise<unknown> {
  const resetSignal = resetSignalOf(options.session);
  await Promise.resolve();
  if (options.signal?.aborted) throw abortReason(options.signal);
  const belongsToUser = Boolean(options.authenticated) || Boolean(options.transport?.session);
  if (belongsToUser && resetSignal.aborted) throw abortReason(resetSignal);
  return finish({ data, status: 200, headers: createHeaders() });
}

/** Stands between calls and a storage, and applies the fetch policy. */
export class CacheCoordinator implements WatchableCache {
  readonly #storage: CacheStorage;
  readonly #flights: Flights;
  readonly #warnOnce = createWarnOnce();

  /** `cache` is what a mutation's `update` is given. */
  constructor(storage: CacheStorage, cache: UpdatableCache) {
    this.#storage = storage;
    this.#flights = new Flights(storage, cache);
  }

  open(document: PreparedDocument, variables: Variables): StoredOperation {
    return this.#storage.open(this.#storage.documentToSend(document), variables);
  }

  watch(watcher: Watcher): () => void {
    return this.#storage.watchers.add(watcher);
  }

  clear(): void {
    const { watchers, isInLayer } = this.#storage;
    if (isInLayer) return;
    this.#storage.change(() => {
      this.#flights.outdateAll();
      this.#storage.clear();
      watchers.tell(watchers.all, 'removal');
    });
  }

  invalidateQuery(document: PreparedDocument, variables?: Variables): void {
    const { watchers, isInLayer } = this.#storage;
    // Fetching now would bring the data from before the mutation. Its `update` does this again with the reply.
    if (isInLayer) return;
    const matches = matcher(document, variables);
    this.#storage.change(() => {
      this.#flights.outdate(matches);
      this.#storage.removeQuery(document, variables);
      watchers.tell(watchers.all.filter(matches), 'stale');
    });
  }

  setQueryData({ document, variables }: ResolvedQuery, dataOrUpdater: unknown): void {
    const operation = this.open(document, variables);
    const hasChanged = writeFromApp(this.#storage, operation, dataOrUpdater);
    const foundNothingToEdit = typeof dataOrUpdater === 'function' && !hasChanged;
    if (foundNothingToEdit && !this.#storage.isInLayer) this.#flights.markBehind(operation);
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
    if (options.update && (document.kind === 'query' || fetchPolicy === 'no-cache')) {
      const reason = document.kind === 'query' ? 'only a mutation has one' : 'its fetchPolicy is no-cache';
      this.#warnOnce(`The update of the ${describe(document)} is ignored, because ${reason}.`);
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
    if (document.kind !== 'query' || fetchPolicy === 'network-only') return this.#flights.send(openCall, send);

    const data = guard('Caching', () => operation.read());
    if (!data) {
      if (fetchPolicy === 'cache-only') throw cacheMiss(describe(document));
      return this.#flights.send(openCall, send);
    }
    if (fetchPolicy === 'cache-and-network') {
      // Nobody waits for this one. A watcher does its own fetching, and hears of failures.
      const ignore = (): undefined => undefined;
      this.#flights.send({ ...openCall, call: { ...call, finish: ignore } }, send).catch(ignore);
    }
    return answerFromCache(call, data);
  }

  adaptSubscription(document: PreparedDocument): PreparedDocument {
    const documentToSend = this.#storage.documentToSend(document);
    return {
      ...documentToSend,
      decode: (data, variables = {}, errors) => {
        guard('Caching', () => {
          // `decode` is typed for any caller, and a subscription gives it the event's errors.
          const event = { data, errors: errors as readonly GraphQLErrorJson[] | undefined };
          if (hasDataToStore(event)) {
            this.#storage.open(documentToSend, variables).store(data, { kind: 'event' }, event.errors);
          }
        });
        return decodeData(document, data, { variables, errors });
      },
    };
  }
}
