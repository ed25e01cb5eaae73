import { checkOption } from '../runtime/check-options.js';
import { describe, type DocumentInput, type OperationKind, type PreparedDocument } from './document.js';
import { printNode } from './print-document.js';
import { scanDocument, type Definition } from './scan-document.js';

export function documentText(document: DocumentInput): string {
  if (typeof document === 'string' || document instanceof String) return String(document);
  // JavaScript callers can pass anything, most often `undefined` from a circular import.
  const object = Object(document) as { kind: string; text?: string };
  checkOption(object.text ?? object.kind === 'Document', 'A document', 'a string or a DocumentNode');
  return object.text ?? printNode(object);
}

function rootFields(selections: string[], definitions: Definition[]): string[] {
  return selections.flatMap((key) => {
    const fragment = definitions.find(({ kind, name }) => kind === 'fragment' && key === `...${name as string}`);
    // Its selections are taken away as it is read, so that fragments that spread each other come to an end.
    if (fragment) return rootFields(fragment.selections.splice(0), definitions);
    return key === '__typename' ? [] : key;
  });
}

/**
 * Checks a document and returns it ready to send. `operationName` picks one of several operations.
 */
export function prepareDocument<Result = unknown, Vars = never>(
  document: DocumentInput<Result, Vars>,
  operationName?: string,
): PreparedDocument<Result, Vars> {
  const text = documentText(document);
  const prepared = document as Partial<PreparedDocument<Result, Vars>>;
  if (prepared.text && (operationName ?? prepared.name) === prepared.name)
    return prepared as PreparedDocument<Result, Vars>;

  const definitions = scanDocument(text);
  const operations = definitions.filter(({ kind }) => kind !== 'fragment');
  const [operation, another] = operations.filter(({ name }) => (operationName ?? name) === name);
  checkOption(
    operation && !another,
    operationName ?? 'operationName',
    `one of the document's operations: ${operations.map(describe).join(', ') || 'none'}`,
  );
  return {
    text,
    kind: operation.kind as OperationKind,
    name: operation.name,
    rootFields: rootFields(operation.selections, definitions),
  };
}
