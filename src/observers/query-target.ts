import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { FetchPolicy } from '../client/request-options.js';
import { describe, type Variables } from '../operation/document.js';
import { toWireVariables } from '../operation/variables.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { guard } from '../runtime/guard.js';
import { withAll } from '../runtime/maybe-promise.js';
import { mergeOptions } from '../runtime/merge-options.js';
import { share } from '../runtime/share.js';
import { LatestResult } from './latest-result.js';
import type { HeldQuery } from './mutation-log.js';
import type { WatchOptions } from './query-options.js';
import { serverViews } from './server-view.js';
import {
  watchableCaches,
  type CachedOperation,
  type CacheReadOptions,
  type WatchableCache,
  type Watcher,
} from './watchable-cache.js';

/** What was on show for other variables, and stays until these have data. */
export interface PreviousData {
  readonly data: unknown;
  /** Makes the result to show of the two. */
  readonly join: (previous: unknown, next: unknown, variables: unknown) => unknown;
}

/** A query with one set of variables: where the cache keeps it, and the result that has been made of it. */
export class QueryTarget {
  /** A copy, so that what is sent is always what the cache is asked for. */
  readonly variables: unknown;
  readonly wireVariables: Variables;
  readonly policy: FetchPolicy;
  readonly cache?: WatchableCache;
  readonly serverView: ReturnType<typeof serverViews.find>;
  readonly result: LatestResult;
  /** Equal for the same operation with equal variables. */
  readonly key: string;
  readonly #previous?: PreviousData;
  readonly #method: UntypedMethod;
  readonly #operation?: CachedOperation;
  #wasInCache = false;

  constructor(method: UntypedMethod, options: WatchOptions<unknown>, previous?: PreviousData) {
    const { document } = method;
    const { defaults, toResult } = definitionOf(method);
    const { cache, session, fetchPolicy = 'cache-first' } = mergeOptions(defaults, options);
    if (document.kind !== 'query') {
      throw new TypeError(
        `The ${describe(document)} cannot be watched, because only a query can be fetched again safely. ` +
          'Call its method, or in React pass it to useMutation.',
      );
    }
    this.#method = method;
    this.variables = copyPlain(options.variables);
    this.wireVariables = toWireVariables(document, this.variables).variables;
    this.policy = fetchPolicy;
    this.cache = fetchPolicy === 'no-cache' ? undefined : watchableCaches.find(cache);
    if (this.cache) cache?.join(session);
    this.#operation = this.cache?.open(document, this.wireVariables);
    this.serverView = serverViews.find(cache);
    this.key = canonicalKey([document.name, this.wireVariables]) + document.text;
    this.#previous = previous;
    this.result = new LatestResult((wireData) => {
      const result = toResult(wireData, this.variables);
      return previous ? withAll([result], ([next]) => previous.join(previous.data, next, this.variables)) : result;
    });
  }

  /** What to show. */
  get data(): unknown {
    const { data } = this.result;
    return data === undefined ? this.#previous?.data : data;
  }

  /** With a cache, one observer's fetch is as good as another's. */
  get held(): HeldQuery {
    return { holder: this.cache ?? this, key: this.key };
  }

  get startsFromCache(): boolean {
    return this.cache !== undefined && this.policy !== 'network-only';
  }

  get isStale(): boolean {
    return this.#operation?.isStale?.() === true;
  }

  get hasFailedFields(): boolean {
    return this.#operation?.hasFailedFields?.() === true;
  }

  /** Whether the last read found all of a reply that had failed fields. Some such replies can never be read back. */
  get followsPartialReply(): boolean {
    return this.#wasInCache && this.hasFailedFields;
  }

  /** It is `result.wireData` itself if nothing has changed. */
  readCache(options: CacheReadOptions): unknown {
    const cached = guard('Caching', () => this.#operation?.read(options));
    this.#wasInCache = cached !== undefined;
    return share(this.result.wireData, cached);
  }

  /** Returns a function that ends the watch, if there is a cache. */
  watchCache(changed: Watcher['changed']): (() => void) | undefined {
    const operation = this.#operation;
    if (!operation) return undefined;
    return this.cache?.watch({ document: this.#method.document, variables: this.wireVariables, operation, changed });
  }
}
