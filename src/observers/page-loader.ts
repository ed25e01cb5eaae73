import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { FetchPolicy } from '../client/request-options.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import type { OperationResponse } from '../operation/operation.js';
import { toWireVariables } from '../operation/variables.js';
import {
  checkHasItems,
  checkIsQuery,
  cursorAfter,
  itemsIn,
  openPage,
  type PagingOptions,
} from '../pagination/read-page.js';
import { findCursorVariable } from '../pagination/read-query.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { mergeOptions } from '../runtime/merge-options.js';
import { share } from '../runtime/share.js';
import { defaultItemKey } from './item-key.js';
import type { RefetchTimes } from './query-options.js';
import { shareResult } from './share-result.js';
import { watchableCaches, type CachedOperation, type WatchableCache } from './watchable-cache.js';

/** At the `RefetchTimes` the first page is fetched again, and the others too if its rows have changed. */
export interface PagesOptions<Vars, Result, Item> extends Omit<PagingOptions<Result, Item>, 'signal'>, RefetchTimes {
  /** The variables of the first page. When they change, the list starts over. */
  variables?: Vars;
  /**
   * Tells items apart, so that one that has moved to a later page is listed once. An item for which it gives
   * `undefined` is always listed.
   *
   * @defaultValue The item's key in a normalized cache, or else its `id` and its type.
   */
  itemKey?: (item: Item) => unknown;
}

export type UntypedPagesOptions = PagesOptions<unknown, never, unknown>;

/** How one page is asked for, and where a cache keeps it. */
export interface PageSource {
  readonly cursor: unknown;
  readonly variables: Variables;
  readonly wireVariables: Variables;
  /** Absent without a cache that can be watched. */
  readonly operation?: CachedOperation;
}

/** What comes after a page. One whose cursor is at fault is itself good, so the error waits until more is asked for. */
export type Continuation =
  | { readonly kind: 'more'; readonly cursor: unknown }
  | { readonly kind: 'end' }
  | { readonly kind: 'fault'; readonly error: Error };

export interface Page {
  readonly source: PageSource;
  /** What `result` was made from. Unknown for a page that the call took from a cache. */
  readonly wireData: unknown;
  /** Whether it has ever been read back from the cache. */
  readonly wasCached: boolean;
  readonly result: unknown;
  readonly items: readonly unknown[];
  /** Beside each of `items`, its key if it has one. */
  readonly keys: readonly (string | undefined)[];
  readonly next: Continuation;
}

interface PageRequest {
  readonly signal: AbortSignal;
  readonly fetchPolicy: FetchPolicy;
  readonly repairs?: readonly object[];
}

/** Makes the pages of one query with one set of variables, from the network or from what a cache has. */
export class PageLoader {
  /** For the next page that is made. The variables and the direction must be equal to the first ones. */
  options: UntypedPagesOptions;
  readonly document: PreparedDocument;
  readonly cache?: WatchableCache;
  readonly firstCursor: unknown;
  readonly #method: UntypedMethod;
  readonly #variables: Variables;
  readonly #cursorVariable: string;
  readonly #defaultItemKey: (item: unknown) => unknown;

  constructor(method: UntypedMethod, options: UntypedPagesOptions) {
    const { cache, session } = mergeOptions(definitionOf(method).defaults, options);
    checkIsQuery(method.document);
    this.options = options;
    this.document = method.document;
    this.#method = method;
    this.#cursorVariable = findCursorVariable(method.document, options);
    this.#variables = copyPlain({ ...(options.variables as Variables) });
    this.firstCursor = this.#variables[this.#cursorVariable];
    this.#defaultItemKey = defaultItemKey(cache);
    this.cache = watchableCaches.find(cache);
    if (this.cache) cache?.join(session);
  }

  get fetchPolicy(): FetchPolicy {
    return this.options.fetchPolicy ?? definitionOf(this.#method).defaults.fetchPolicy ?? 'cache-first';
  }

  open(cursor: unknown): PageSource {
    const variables =
      cursor === this.firstCursor ? this.#variables : { ...this.#variables, [this.#cursorVariable]: cursor };
    const wireVariables = toWireVariables(this.document, variables).variables;
    const operation = this.fetchPolicy === 'no-cache' ? undefined : this.cache?.open(this.document, wireVariables);
    return { cursor, variables, wireVariables, operation };
  }

  /** The new page shares what it can with `previous`, the one that it replaces. */
  async load(source: PageSource, { signal, fetchPolicy, repairs }: PageRequest, previous?: Page): Promise<Page> {
    checkHasItems(this.document, this.options);
    let wireData: unknown;
    const observer = {
      repairs,
      onResponse: (response: OperationResponse): void => {
        wireData = response.data;
      },
    };
    const result = await this.#method(source.variables, { ...this.options, signal, fetchPolicy, observer });
    return { source, wireData, wasCached: false, ...this.#read(shareResult(previous?.result, result)) };
  }

  /** The page as the cache has it now. */
  async update(page: Page, cached: unknown): Promise<Page> {
    const wireData = share(page.wireData, cached);
    if (wireData === page.wireData) return { ...page, wasCached: true };
    const result = await definitionOf(this.#method).toResult(wireData, page.source.variables);
    return { ...page, wireData, wasCached: true, ...this.#read(shareResult(page.result, result)) };
  }

  #read(result: unknown): Pick<Page, 'result' | 'items' | 'keys' | 'next'> {
    const { options } = this;
    const { itemKey = this.#defaultItemKey } = options;
    const page = openPage(result, this.document, options);
    const items = itemsIn(page, options);
    const keys = items.map((item) => itemKey(item)).map((key) => (key == null ? undefined : canonicalKey([key])));
    const contents = { result, items, keys };
    try {
      const cursor = cursorAfter(page, options);
      return { ...contents, next: cursor === undefined ? { kind: 'end' } : { kind: 'more', cursor } };
    } catch (error) {
      return { ...contents, next: { kind: 'fault', error: error as Error } };
    }
  }
}
