import type { DocumentNode, OperationDefinitionNode, SelectionNode } from '../language/ast.js';
import { parseDocument } from '../language/parse-document.js';
import { printDocument } from '../language/print.js';
import { fragmentsOf, operationsOf, responseKey, walk, type Fragments } from '../language/walk.js';
import { documentIdOf, isOnlyAnId, needsText, textForId } from './document-id.js';
import { describe, type DocumentInput, type PreparedDocument } from './document.js';

/**
 * Parses a document and returns it ready to send. It throws if the document is malformed or has no operation.
 * `makeQuery` and its like do this themselves, so few SDKs need it.
 *
 * @param operationName - Names the operation to send, if the document has several.
 */
export function prepareDocument<Result = unknown, Vars = never>(
  document: DocumentInput<Result, Vars>,
  operationName?: string,
): PreparedDocument<Result, Vars> {
  if (isPrepared(document) && (operationName ?? document.name) === document.name) return document;

  const documentId = documentIdOf(document);
  if (isOnlyAnId(document)) throw needsText(documentId, 'be used for anything but a query or a mutation of a client');

  const text = documentText(document);
  const tree = parseDocument(text);
  const { operations, rootFields } = outlineOf(tree);
  const operation = pickOperation(operations, operationName);
  const fields = rootFields.get(operation) ?? rootFieldsOf(operation, fragmentsOf(tree));
  rootFields.set(operation, fields);
  return {
    text,
    kind: operation.operation,
    name: operation.name?.value,
    rootFields: [...fields],
    ...(documentId === undefined ? undefined : { documentId }),
  };
}

/** What has been worked out from one tree. A client that is made for each request prepares the same documents again. */
interface Outline {
  readonly operations: OperationDefinitionNode[];
  readonly rootFields: Map<OperationDefinitionNode, readonly string[]>;
}

const outlines = /* @__PURE__ */ new WeakMap<DocumentNode, Outline>();

function outlineOf(tree: DocumentNode): Outline {
  const outline = outlines.get(tree) ?? { operations: operationsOf(tree), rootFields: new Map() };
  outlines.set(tree, outline);
  return outline;
}

export function documentText(document: DocumentInput): string {
  if (typeof document === 'string' || document instanceof String) return String(document);
  if (isPrepared(document)) return document.text;
  if (isDocumentNode(document)) return printDocument(document);
  if (isOnlyAnId(document)) return textForId(document);
  throw new TypeError(
    `Expected a document (GraphQL text or a DocumentNode), but got ${describeValue(document)}. Check its import: a circular one gives undefined.`,
  );
}

// JavaScript callers can pass anything, so these two assume nothing.

function isPrepared<Result, Vars>(document: DocumentInput<Result, Vars>): document is PreparedDocument<Result, Vars> {
  return typeof document === 'object' && document !== null && 'text' in document && Boolean(document.text);
}

function isDocumentNode(value: unknown): value is DocumentNode {
  return typeof value === 'object' && value !== null && 'kind' in value && value.kind === 'Document';
}

function describeValue(value: unknown): string {
  if (value === undefined || value === null) return String(value);
  return typeof value === 'object' ? 'an object that is neither' : `a ${typeof value}`;
}

function pickOperation(operations: OperationDefinitionNode[], wanted: string | undefined): OperationDefinitionNode {
  if (!operations.length) {
    throw new TypeError('This document has only fragments, and no operation to send. Add one that spreads them.');
  }
  const [operation, another] = operations.filter(({ name }) => (wanted ?? name?.value) === name?.value);
  if (operation && !another) return operation;

  const list = operations.map((one) => describe({ kind: one.operation, name: one.name?.value })).join(', ');
  throw new TypeError(
    operation
      ? `This document has several operations: ${list}. Pick one with the operationName option. Each needs a name of its own.`
      : `This document has no operation named ${String(wanted)}. Set operationName to one that it has: ${list}.`,
  );
}

/**
 * A fragment's fields are listed where it is first spread. One that the document lacks is listed as `...Name`: a server
 * that knows it runs its fields in that place, so what follows must not pass for the first field of a mutation.
 */
function rootFieldsOf(operation: OperationDefinitionNode, fragments: Fragments): string[] {
  const keys: string[] = [];
  const spread = new Set<string>();
  walk<SelectionNode>(operation.selectionSet.selections, (selection) => {
    if (selection.kind === 'InlineFragment') return selection.selectionSet.selections;
    if (selection.kind === 'Field') {
      keys.push(responseKey(selection));
      return undefined;
    }
    const name = selection.name.value;
    if (spread.has(name)) return undefined;
    spread.add(name);
    if (!fragments.has(name)) keys.push(`...${name}`);
    return fragments.get(name)?.selectionSet.selections;
  });
  return keys.filter((key) => key !== '__typename');
}
