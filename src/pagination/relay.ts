import { Placeholder } from '../builder/placeholder.js';
import { origins, type Origin } from '../builder/read-result.js';
import { isNode, rootOf } from '../builder/schema-model.js';
import type { Selection } from '../builder/selection.js';
import { writeOperation } from '../builder/write-operation.js';
import type { GraphQLClient } from '../client/graphql-client.js';
import type { CallOptions } from '../client/request-options.js';
import type { Variables } from '../operation/document.js';
import { CursorTrail, itemsOf, nextCursor, type Connection } from './cursors.js';
import type { ItemOf } from './pager.js';
import { PaginationError } from './pagination-error.js';

type NextItems<Page> = Page extends readonly (infer Item)[] ? Item[] : ItemOf<Page>[];

/** Each takes an object out of a built document's result, as it was received: a copy will not do. */
export interface Relay {
  /** Loads one `Node` again, with the same selection. `null` if it is gone. */
  readonly refetch: <Node extends object>(node: Node, options?: CallOptions) => Promise<Node | null>;
  /** The items of the page after a connection, or after items that this gave. Empty at the end. */
  readonly fetchNextPage: <Page extends object>(page: Page, options?: CallOptions) => Promise<NextItems<Page>>;
  /** The items of all the pages after it. */
  readonly fetchAllPages: <Page extends object>(page: Page, options?: CallOptions) => Promise<NextItems<Page>>;
}

function originOf(value: object, what: string): Origin {
  const origin = origins.get(value);
  if (!origin)
    throw new PaginationError(`This is not ${what} out of a built document's result, or it is a copy of one.`);
  return origin;
}

/** The id by which `node(id:)` finds an object, if it does. */
function idOf({ run: { types }, type, wire }: Origin): unknown {
  return isNode(types, type) && types.get(rootOf(types, 'query'))?.members.has('node') ? wire.id : undefined;
}

/** All that was selected on an object, as one selection. `parts` already holds what `$spread`, `$on` and `$nodes` stand for. */
function ownSelection({ parts }: Origin, ...dropped: string[]): Selection {
  const keys = ['$spread', '$on', '$nodes', '$field', '$args', '$directives', ...dropped];
  return {
    $spread: parts.map((part) => Object.fromEntries(Object.entries(part).filter(([key]) => !keys.includes(key)))),
  };
}

/** For the items that were handed out: the cursors that led to them, and whether a transform made them. */
const walks = /* @__PURE__ */ new WeakMap<object, { trail?: CursorTrail; transformed: boolean }>();

/** Goes on from the results of built documents. `defaults` are for every request, such as `authenticated`. */
export function relay(client: GraphQLClient, defaults?: CallOptions): Relay {
  /** Asks for `selection` on one object, through its nearest `Node` or from the root, and for nothing else. */
  async function fetchAt(start: Origin, selection: Selection, keys: string[], options?: CallOptions): Promise<unknown> {
    let origin = start;
    while (idOf(origin) == null && origin.parent) {
      if (origin.inList)
        throw new PaginationError(
          'This connection is in a list whose items are not Nodes, so it cannot be asked for alone.',
        );
      selection = {
        [origin.key as string]: {
          $field: origin.field?.$field,
          $args: origin.field?.$args,
          $on: { [origin.type]: selection },
        },
      };
      keys.unshift(origin.key as string);
      origin = origin.parent;
    }
    const id = idOf(origin);
    if (id == null && origin.run.kind !== 'query')
      throw new PaginationError(`This connection has no Node above it, and its ${origin.run.kind} is not run again.`);
    if (id != null) keys.unshift('node');
    const root = id == null ? selection : { node: { $args: { id }, $on: { [origin.type]: selection } } };
    const document = writeOperation(origin.run.types, 'query', root, undefined, origin.run.variables);
    const data = await client.request<unknown>(document as never, undefined, {
      fetchPolicy: 'network-only',
      ...defaults,
      ...options,
    });
    return keys.reduce((value, key) => (value as Variables | null)?.[key], data);
  }

  /** Pages until one has items, or with `all` until the end. */
  async function walk(page: object, all: boolean, options?: CallOptions): Promise<never> {
    let origin = originOf(page, 'a connection');
    const { key, field: { $field, $args } = {} } = origin;
    const size = $args?.last;
    const backward = (size instanceof Placeholder ? origin.run.variables[(size as Placeholder).name] : size) != null;
    // A connection that was transformed into a list goes on as such lists.
    const { trail = new CursorTrail(), transformed = Array.isArray(page) } = walks.get(page) ?? {};
    // The trail moves on with the next items, so that these may be passed in again.
    walks.set(page, { transformed });
    const selection = {
      ...(transformed ? ownSelection(origin) : ownSelection(origin, '$computed', '$transform')),
      $field,
    };
    const parent = origin.parent as Origin;
    const items: unknown[] = [];
    if (origin.inList) throw new PaginationError('This connection is one of a list, so it cannot be asked for alone.');

    for (let cursor; (all || !items.length) && (cursor = nextCursor(origin.wire, backward)) !== undefined;) {
      trail.visit(cursor);
      const paged = { [key as string]: { ...selection, $args: { ...$args, [backward ? 'before' : 'after']: cursor } } };
      const next = (await fetchAt(parent, paged, [key as string], options)) as Connection | null | undefined;
      if (!next) throw new PaginationError('The connection, or what it belongs to, is gone.');
      for (const item of itemsOf(transformed ? { nodes: next as unknown[] } : next, backward)) items.push(item);
      origin = originOf(next, 'a connection');
    }
    origins.set(items, origin);
    walks.set(items, { trail, transformed });
    return items as never;
  }

  return {
    async refetch(node, options) {
      const origin = originOf(node, 'a Node');
      if (idOf(origin) == null) throw new PaginationError(`This ${origin.type} is not a Node that node(id:) can find.`);
      return (await fetchAt(origin, ownSelection(origin), [], options)) as never;
    },
    fetchNextPage: (page, options) => walk(page, false, options),
    fetchAllPages: (page, options) => walk(page, true, options),
  };
}
