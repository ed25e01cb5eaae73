import type { DocumentNode, OperationDefinitionNode, SelectionNode, SelectionSetNode } from '../language/ast.js';
import { parseDocument } from '../language/parse-document.js';
import { fragmentsOf, operationsOf, responseKey, walk, type Fragments } from '../language/walk.js';
import { needsText } from '../operation/document-id.js';
import { describe, type PreparedDocument } from '../operation/document.js';

export interface ParsedDocument {
  readonly operation: OperationDefinitionNode;
  readonly fragments: Fragments;
  /** The document with `__typename` in every object's selection. The same object if none was missing. */
  readonly withTypenames: PreparedDocument;
}

const parsed = /* @__PURE__ */ new WeakMap<PreparedDocument, ParsedDocument>();

/** What a cache needs of a document's tree. */
export function parseSelections(document: PreparedDocument): ParsedDocument {
  const known = parsed.get(document);
  if (known) return known;
  if (document.textOmitted) throw needsText(document.documentId, 'go through a NormalizedCache');
  const tree = parseDocument(document.text);
  const result = {
    operation: findOperation(document, tree),
    fragments: fragmentsOf(tree),
    withTypenames: addTypenames(document, tree),
  };
  parsed.set(document, result);
  return result;
}

function findOperation(document: PreparedDocument, tree: DocumentNode): OperationDefinitionNode {
  const operation = operationsOf(tree).find(({ name }) => !document.name || name?.value === document.name);
  if (operation) return operation;
  throw new TypeError(
    `The text of the prepared ${describe(document)} has no such operation. Make the document with prepareDocument.`,
  );
}

/** Changes nothing else in the text, and must go on giving the same: persisted queries are known by its hash. */
function addTypenames(document: PreparedDocument, { definitions }: DocumentNode): PreparedDocument {
  const closingBraces: number[] = [];
  walk<SelectionNode>(
    definitions.flatMap(({ selectionSet }) => selectionSet.selections),
    (selection) => {
      if (selection.kind === 'FragmentSpread' || !selection.selectionSet) return undefined;
      const { selectionSet } = selection;
      if (selection.kind === 'Field' && !alwaysHasTypename(selectionSet)) closingBraces.push(selectionSet.loc.end - 1);
      return selectionSet.selections;
    },
  );
  if (!closingBraces.length) return document;

  const cuts = [0, ...closingBraces.sort((a, b) => a - b)];
  const pieces = cuts.map((start, index) => document.text.slice(start, cuts[index + 1]));
  return { ...document, text: pieces.join(' __typename '), hash: undefined, documentId: undefined };
}

function alwaysHasTypename({ selections }: SelectionSetNode): boolean {
  return selections.some(
    (selection) =>
      selection.kind === 'Field' &&
      responseKey(selection) === '__typename' &&
      !selection.directives?.some(({ name }) => name.value === 'include' || name.value === 'skip'),
  );
}
