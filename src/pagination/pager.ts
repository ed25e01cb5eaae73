import type { UntypedMethod } from '../client/method-definition.js';
import type { Variables } from '../operation/document.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { CursorTrail } from './cursors.js';
import {
  checkHasItems,
  checkIsQuery,
  cursorAfter,
  itemsIn,
  openPage,
  type OpenPage,
  type PagingOptions,
} from './read-page.js';
import { findCursorVariable } from './read-query.js';

/** Fetches one page after another. A page that fails can be asked for again. */
export class Pager {
  hasMore = true;
  readonly #method: UntypedMethod;
  readonly #cursorVariable: string;
  readonly #trail = new CursorTrail();
  #variables: Variables;
  /** What is wrong with the last page's cursor. The page itself was good, so this waits for the next. */
  #fault?: Error;

  constructor(method: UntypedMethod, variables: unknown, options: PagingOptions<never, unknown>) {
    const { document } = method;
    checkIsQuery(document);
    const name = findCursorVariable(document, options);
    this.#method = method;
    this.#cursorVariable = name;
    this.#variables = copyPlain({ ...(variables as Variables) });
    if (this.#variables[name] != null) this.#trail.visit(this.#variables[name]);
  }

  async nextPage(options: PagingOptions<never, unknown>): Promise<unknown> {
    const fetched = await this.#fetch(options);
    this.#moveOn(fetched, options);
    return fetched.page;
  }

  /** Moves on only if the page's items can be taken. */
  async nextItems(options: PagingOptions<never, unknown>): Promise<{ page: unknown; items: readonly unknown[] }> {
    checkHasItems(this.#method.document, options);
    const fetched = await this.#fetch(options);
    const items = itemsIn(fetched, options);
    this.#moveOn(fetched, options);
    return { page: fetched.page, items };
  }

  async #fetch(options: PagingOptions<never, unknown>): Promise<OpenPage> {
    if (this.#fault) throw this.#fault;
    return openPage(await this.#method(this.#variables, options), this.#method.document, options);
  }

  #moveOn(fetched: OpenPage, options: PagingOptions<never, unknown>): void {
    try {
      const cursor = cursorAfter(fetched, options);
      this.hasMore = cursor !== undefined;
      if (this.hasMore) this.#trail.visit(cursor);
      this.#variables = { ...this.#variables, [this.#cursorVariable]: cursor };
    } catch (fault) {
      this.#fault = fault as Error;
    }
  }
}
