import { checkOption } from '../runtime/check-options.js';
import type { Variables } from '../operation/document.js';
import type { Types } from './read-sdl.js';
import { rootOf } from './schema-model.js';
import { rootFieldsOf, type Selection } from './selection.js';
import { writeOperation, type BuiltDocument } from './write-operation.js';

/** Gives each operation's root fields aliases of their own, and takes those off again in the reply. */
export function combine(
  types: Types,
  documents: Readonly<Record<string, BuiltDocument>>,
  name?: string,
): BuiltDocument {
  const entries = Object.entries(documents);
  const kind = entries[0]?.[1].kind;
  checkOption(
    kind && kind !== 'subscription' && entries.every(([, one]) => one.kind === kind && one.selection),
    'What is combined',
    'built queries, or built mutations',
  );
  const root = rootOf(types, kind);
  const $spread = entries.flatMap(([, { selection }], index) =>
    rootFieldsOf(types, root, selection as Selection).map(([key, field]) => ({
      [`_${index}_${key}`]: { $field: key, ...field },
    })),
  );

  return {
    ...writeOperation(types, kind, { $spread }, name),
    decode: (data, given) =>
      Object.fromEntries(
        entries.map(([label, document], index) => {
          const prefix = `_${index}_`;
          const own = Object.entries(data as Variables).flatMap(([key, value]) =>
            key.startsWith(prefix) ? [[key.slice(prefix.length), value] as const] : [],
          );
          return [label, document.decode?.(Object.fromEntries(own), given)];
        }),
      ),
  };
}
