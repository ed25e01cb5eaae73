import type { OperationKind, Variables } from '../operation/document.js';
import { rootOf, type Schema } from './schema-model.js';
import { branchesOf, fieldsOf, hasDirectives, partsOf, spreadsOf, type Scope, type Selection } from './selection.js';
import { writeOperation, type BuiltDocument } from './write-operation.js';

/** The kind that all the documents have. Throws if they cannot go in one request. */
function commonKind(entries: [label: string, document: BuiltDocument][]): OperationKind {
  const [first] = entries;
  if (!first) {
    throw new TypeError('combine was given no documents. Pass an object of built queries, or of built mutations.');
  }
  const [firstLabel, firstDocument] = first;
  for (const [label, document] of entries) {
    if (!document?.selection) {
      throw new TypeError(
        `combine cannot take "${label}", which is not a built document. Make it with the builder's query or mutation.`,
      );
    }
    if (document.kind === 'subscription') {
      throw new TypeError(`combine cannot take "${label}", which is a subscription. Subscribe to it on its own.`);
    }
    if (document.kind !== firstDocument.kind) {
      throw new TypeError(
        `combine cannot put the ${firstDocument.kind} "${firstLabel}" and the ${document.kind} "${label}" in one request. Combine queries and mutations separately.`,
      );
    }
  }
  return firstDocument.kind;
}

function aliasPrefix(index: number): string {
  return `_${index}_`;
}

/** The part of a combined reply that answers one of the documents, under that document's own keys. */
function dataOf(index: number, combined: Variables): Variables {
  const prefix = aliasPrefix(index);
  const fields = Object.entries(combined).filter(([alias]) => alias.startsWith(prefix));
  return Object.fromEntries(fields.map(([alias, value]) => [alias.slice(prefix.length), value]));
}

/** The same root fields under other keys, in the same fragments. */
function withAliases(scope: Scope, selection: Selection, prefix: string): Selection {
  const parts = partsOf(scope, selection, () => false);
  const fields = fieldsOf(scope, parts).map(({ key, selection: field }) => ({
    [prefix + key]: { ...field, $field: field.$field ?? key },
  }));
  const spreads = parts
    .flatMap(spreadsOf)
    .filter(hasDirectives)
    .map((spread) => withAliases(scope, spread, prefix));
  const branches = parts
    .flatMap(branchesOf)
    .map(([type, branch]) => ({ $on: { [type]: withAliases(scope, branch, prefix) } }));
  return { $directives: selection.$directives, $spread: [...fields, ...spreads, ...branches] };
}

/** Gives each operation's root fields aliases of their own, and takes those off again in the reply. */
export function combine(
  schema: Schema | undefined,
  documents: Readonly<Record<string, BuiltDocument>>,
  name?: string,
): BuiltDocument {
  const entries = Object.entries(documents ?? {});
  const kind = commonKind(entries);
  const scope = { schema, type: rootOf(schema, kind) };
  const $spread = entries.map(([, { selection }], index) =>
    withAliases(scope, selection as Selection, aliasPrefix(index)),
  );
  return {
    ...writeOperation(schema, { kind, name, selection: { $spread } }),
    combined: true,
    decode: (data, given) =>
      Object.fromEntries(
        entries.map(([label, document], index) => [label, document.decode?.(dataOf(index, data as Variables), given)]),
      ),
  };
}
