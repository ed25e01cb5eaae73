import type { OperationKind, Variables } from '../operation/document.js';
import type { Types } from './read-sdl.js';
import { rootOf } from './schema-model.js';
import { rootFieldsOf, type Selection } from './selection.js';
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

/** Gives each operation's root fields aliases of their own, and takes those off again in the reply. */
export function combine(
  types: Types,
  documents: Readonly<Record<string, BuiltDocument>>,
  name?: string,
): BuiltDocument {
  const entries = Object.entries(documents ?? {});
  const kind = commonKind(entries);
  const root = rootOf(types, kind);
  const aliasedFields = entries.flatMap(([, document], index) =>
    rootFieldsOf(types, root, document.selection as Selection).map(({ key, selection }) => ({
      [aliasPrefix(index) + key]: { $field: key, ...selection },
    })),
  );
  return {
    ...writeOperation(types, { kind, name, selection: { $spread: aliasedFields } }),
    combined: true,
    decode: (data, given) =>
      Object.fromEntries(
        entries.map(([label, document], index) => [label, document.decode?.(dataOf(index, data as Variables), given)]),
      ),
  };
}
