import { origins, type Origin, type Place } from '../builder/read-result.js';
import { isPlaceholder } from '../builder/placeholder.js';
import type { Selection } from '../builder/selection.js';
import { isTyped } from '../builder/typed.js';
import { inWireForm } from '../builder/wire-value.js';
import type { GraphQLClient } from '../client/graphql-client.js';
import type { CallOptions } from '../client/request-options.js';
import type { Variables } from '../operation/document.js';
import { sideTable } from '../runtime/side-table.js';
import { CursorTrail, itemsOf, nextCursor, type Connection } from './cursors.js';
import type { ItemOf } from './read-page.js';
import { PaginationError } from './pagination-error.js';
import { nodeIdOf, queryFor } from './query-for.js';

type NextItems<Page> = Page extends readonly (infer Item)[] ? Item[] : ItemOf<Page>[];

/** What {@link relay} returns. Each function takes the very object that was in a result: a copy will not do. */
export interface Relay {
  /** Fetches one `Node` again, with the same fields. Resolves with `null` if it is gone. */
  readonly refetch: <Node extends object>(node: Node, options?: CallOptions) => Promise<Node | null>;
  /** Fetches the items of the page after a connection, or after items that it gave. At the end there are none. */
  readonly fetchNextPage: <Page extends object>(page: Page, options?: CallOptions) => Promise<NextItems<Page>>;
  /** Fetches the items of all the pages after a connection, or after items that `fetchNextPage` gave. */
  readonly fetchAllPages: <Page extends object>(page: Page, options?: CallOptions) => Promise<NextItems<Page>>;
}

/** How a page was reached. */
interface Walk {
  /** The cursors that led to it. */
  readonly trail?: CursorTrail;
  /** Whether a transform makes each connection into a list of its items. */
  readonly isTransformed: boolean;
}

/** By the connections that were passed in, and the lists of items that were handed out. */
const walks = /* @__PURE__ */ sideTable<object, Walk>('walks');

/** What the parts of an origin have already written out, and what belongs to the field and not the object. */
const PLACEMENT_KEYWORDS = ['$spread', '$on', '$nodes', '$field', '$args', '$directives'];
const RESHAPING_KEYWORDS = ['$computed', '$transform'];

function originOf(value: object, what: string): Origin {
  const origin = origins.get(value);
  if (!origin) {
    throw new PaginationError(
      `This is not ${what} out of a built document's result, or it is a copy of one. Pass the very object that the call gave.`,
    );
  }
  if (!origin.run.schema) {
    throw new PaginationError(
      'This is out of a document that was built with no schema, and it takes one to ask for a part of a result again. Give createBuilder a typeBundle or SDL, or page with paginate().',
    );
  }
  return origin;
}

/** All that was selected on an object, as one selection. */
function selectionOf({ parts }: Origin, leftOut: readonly string[] = []): Selection {
  const isKept = (key: string): boolean => !PLACEMENT_KEYWORDS.includes(key) && !leftOut.includes(key);
  return { $spread: parts.map((part) => Object.fromEntries(Object.entries(part).filter(([key]) => isKept(key)))) };
}

function placeOfConnection({ place }: Origin): Place {
  if (!place) throw new PaginationError('This is the whole result. Pass the connection that is in it.');
  if (place.inList) throw new PaginationError('This connection is one of a list, so it cannot be asked for alone.');
  return place;
}

function wasAskedWithLast({ place, run }: Origin): boolean {
  const written = place?.selection.$args?.last;
  const given = isTyped(written) ? written.value : written;
  const last = isPlaceholder(given) ? run.variables[given.name] : given;
  return last !== undefined && last !== null;
}

/**
 * Fetches more of a connection, or one object again, from the result of a query that the builder made. No second query
 * has to be written. The builder must have a schema at run time.
 *
 * @param defaults - Options for every request, such as `authenticated`.
 * @example
 * ```ts
 * import { createBuilder } from 'graphql-keel/builder';
 * import { relay } from 'graphql-keel/pagination';
 * import { typeBundle, type Schema } from './generated/bundle.js';
 *
 * const query = createBuilder<Schema>(typeBundle).query({ products: { $args: { first: 10 }, $nodes: { title: true } } });
 * const { products } = await api.request(query);
 * const nextTen = await relay(api).fetchNextPage(products);
 * ```
 */
export function relay(client: GraphQLClient, defaults?: CallOptions): Relay {
  /** Asks for `selection` on one object, and resolves with that object. */
  async function fetchObject(origin: Origin, selection: Selection, options?: CallOptions): Promise<unknown> {
    const { document, path } = queryFor(origin, selection);
    const callOptions: CallOptions = { fetchPolicy: 'network-only', ...defaults, ...options };
    const data = await client.request<unknown>(document as never, undefined, callOptions);
    return path.reduce((value, key) => (value as Variables | null)?.[key], data);
  }

  /** Collects the items after `page`, until there are `wanted` of them or more, or the connection ends. */
  async function fetchItems(page: object, wanted: number, options?: CallOptions): Promise<unknown[]> {
    let origin = originOf(page, 'a connection');
    const { parent, key, selection: field } = placeOfConnection(origin);
    const direction = wasAskedWithLast(origin) ? 'backward' : 'forward';
    const { trail = new CursorTrail(), isTransformed = Array.isArray(page) } = walks.get(page) ?? {};
    // The trail moves on with the next items, so that these may be passed in again.
    walks.set(page, { isTransformed });
    // A connection that was transformed into a list goes on as such lists.
    const selection = selectionOf(origin, isTransformed ? [] : RESHAPING_KEYWORDS);

    const items: unknown[] = [];
    while (items.length < wanted) {
      const cursor = nextCursor(origin.wire, direction);
      if (cursor === undefined) break;
      trail.visit(cursor);
      const $args = {
        ...field.$args,
        [direction === 'backward' ? 'before' : 'after']: inWireForm(origin.run.schema, cursor),
      };
      const owner = await fetchObject(parent, { [key]: { ...selection, $field: field.$field, $args } }, options);
      const next = (owner as Variables | null | undefined)?.[key];
      if (!next) throw new PaginationError('The connection, or what it belongs to, is gone.');
      const connection: Connection = isTransformed ? { nodes: next as unknown[] } : next;
      for (const item of itemsOf(connection, direction)) items.push(item);
      origin = originOf(next, 'a connection');
    }
    origins.set(items, origin);
    walks.set(items, { trail, isTransformed });
    return items;
  }

  async function refetch(node: object, options?: CallOptions): Promise<unknown> {
    const origin = originOf(node, 'a Node');
    if (nodeIdOf(origin) === undefined) {
      throw new PaginationError(
        `This ${String(origin.type)} is not a Node that node(id:) can find. Run its query again instead.`,
      );
    }
    return fetchObject(origin, selectionOf(origin), options);
  }

  // The results have the types of what was passed in, because they are asked for with its selection.
  return {
    refetch,
    fetchNextPage: (page, options) => fetchItems(page, 1, options),
    fetchAllPages: (page, options) => fetchItems(page, Infinity, options),
  } as Relay;
}
