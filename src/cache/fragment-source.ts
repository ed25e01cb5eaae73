import { parseDocument } from '../language/parse-document.js';
import { fragmentsOf, walk, type Fragments } from '../language/walk.js';
import type { SelectionNode } from '../language/ast.js';
import { printDefinition } from '../language/print.js';
import type { DocumentInput, PreparedDocument } from '../operation/document.js';
import { documentText } from '../operation/prepare-document.js';

/** The fragments that no other one spreads. */
function outermost(fragments: Fragments): string[] {
  const names = new Set(fragments.keys());
  walk<SelectionNode>(
    [...fragments.values()].flatMap(({ selectionSet }) => selectionSet.selections),
    (selection) => {
      if (selection.kind !== 'FragmentSpread') return selection.selectionSet?.selections;
      names.delete(selection.name.value);
      return undefined;
    },
  );
  return [...names];
}

function pickFragment(fragments: Fragments, wanted: string | undefined): string {
  if (fragments.size === 0) {
    throw new TypeError('This document has no fragment. Pass one such as "fragment Row on Product { name }".');
  }
  const [name, another] = wanted === undefined ? outermost(fragments) : [wanted];
  if (name !== undefined && another === undefined && fragments.has(name)) return name;
  const list = [...fragments.keys()].join(', ');
  throw new TypeError(
    wanted === undefined
      ? `This document has several fragments: ${list}. Pick one with fragmentName.`
      : `This document has no fragment named ${wanted}. Set fragmentName to one that it has: ${list}.`,
  );
}

/** The fragments of a document, under a query that is never sent. It selects `__typename`, and has the chosen one's name. */
export function fragmentDocument(source: DocumentInput, fragmentName: string | undefined): PreparedDocument {
  const fragments = fragmentsOf(parseDocument(documentText(source)));
  const name = pickFragment(fragments, fragmentName);
  const definitions = [...fragments.values()].map((fragment) => printDefinition(fragment));
  return { kind: 'query', name, text: [`query ${name} { __typename }`, ...definitions].join('\n') };
}
