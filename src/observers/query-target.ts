import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { FetchPolicy } from '../client/request-options.js';
import { describe, type Variables } from '../operation/document.js';
import { toWireVariables } from '../operation/variables.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { guard } from '../runtime/guard.js';
import { mergeOptions } from '../runtime/merge-options.js';
import { share } from '../runtime/share.js';
import { LatestResult } from './latest-result.js';
import type { WatchOptions } from './query-options.js';
import {
  watchableCaches,
  type CachedOperation,
  type CacheReadOptions,
  type WatchableCache,
  type Watcher,
} from './watchable-cache.js';

/** A query with one set of variables: where the cache keeps it, and the result that has been made of it. */
export class QueryTarget {
  /** A copy, so that what is sent is always what the cache is asked for. */
  readonly variables: unknown;
  readonly wireVariables: Variables;
  readonly policy: FetchPolicy;
  readonly cache?: WatchableCache;
  readonly result: LatestResult;
  readonly #method: UntypedMethod;
  readonly #operation?: CachedOperation;

  constructor(method: UntypedMethod, options: WatchOptions<unknown>) {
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
    this.result = new LatestResult((wireData) => toResult(wireData, this.wireVariables));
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

  /** It is `result.wireData` itself if nothing has changed. */
  readCache(options: CacheReadOptions): unknown {
    const cached = guard('Caching', () => this.#operation?.read(options));
    return share(this.result.wireData, cached);
  }

  /** Returns a function that ends the watch, if there is a cache. */
  watchCache(changed: Watcher['changed']): (() => void) | undefined {
    const operation = this.#operation;
    if (!operation) return undefined;
    return this.cache?.watch({ document: this.#method.document, variables: this.wireVariables, operation, changed });
  }
}
