import type { Origin } from '../builder/read-result.js';
import { hasField, isNode, rootOf } from '../builder/schema-model.js';
import type { Selection } from '../builder/selection.js';
import { inWireForm } from '../builder/wire-value.js';
import { writeOperation, type BuiltDocument } from '../builder/write-operation.js';
import { PaginationError } from './pagination-error.js';

/** A selection on the query root, and the response keys that lead from there to one object. */
interface Route {
  readonly selection: Selection;
  readonly path: string[];
}

/** The id by which `node(id:)` finds an object, or `undefined` if it does not. */
export function nodeIdOf({ run: { schema }, type, wire }: Origin): unknown {
  const isFindable = isNode(schema, type) && hasField(schema, rootOf(schema, 'query'), 'node');
  return isFindable && wire.id !== null ? wire.id : undefined;
}

/** Goes through the nearest `Node`, or else from the root. */
function routeTo(origin: Origin, selection: Selection): Route {
  const { run, type, place } = origin;
  const $on = { [String(type)]: selection };
  const id = nodeIdOf(origin);
  if (id !== undefined) {
    return { selection: { node: { $args: { id: inWireForm(run.schema, id) }, $on } }, path: ['node'] };
  }

  if (!place) {
    if (run.kind === 'query') return { selection, path: [] };
    throw new PaginationError(`This connection has no Node above it, and its ${run.kind} is not run again.`);
  }
  if (place.inList) {
    throw new PaginationError(
      'This connection is in a list whose items are not Nodes, so it cannot be asked for alone.',
    );
  }
  const { $field, $args } = place.selection;
  const toParent = routeTo(place.parent, { [place.key]: { $field, $args, $on } });
  return { selection: toParent.selection, path: [...toParent.path, place.key] };
}

/** A query for `selection` on one object and for nothing else, with the object's path in the result. */
export function queryFor(origin: Origin, selection: Selection): { document: BuiltDocument; path: string[] } {
  const { schema, variables } = origin.run;
  const route = routeTo(origin, selection);
  const document = writeOperation(schema, { kind: 'query', selection: route.selection, placeholderValues: variables });
  return { document, path: route.path };
}
