import { checkOption } from '../errors/check-options.js';
import { describe, type DocumentInput, type OperationKind, type PreparedDocument } from './document.js';
import { printDocument } from './print-document.js';
import { scanDocument, type Definition } from './scan-document.js';

export function documentText(document: DocumentInput): string {
  if (typeof document === 'string' || document instanceof String) return String(document);
  // JavaScript callers can pass anything, most often `undefined` from a circular import.
  const object = Object(document) as { kind: string; text?: string };
  checkOption(object.text ?? object.kind === 'Document', 'A document', 'a string or a DocumentNode');
  return object.text ?? printDocument(object);
}

function rootFields(operation: Definition, definitions: Definition[]): string[] {
  const seen = new Set<string>();
  const visit = (definition?: Definition): void => {
    for (const key of definition?.selections ?? []) {
      if (!seen.has(key)) {
        seen.add(key);
        visit(definitions.find(({ kind, name }) => kind === 'fragment' && key === `...${name as string}`));
      }
    }
  };
  visit(operation);
  return [...seen].filter((key) => key[0] !== '.' && key !== '__typename');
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
    rootFields: rootFields(operation, definitions),
  };
}

export function checkKind(document: PreparedDocument, valid: boolean, expected: string): void {
  checkOption(valid, `The ${describe(document)}`, `a ${expected}`);
}
