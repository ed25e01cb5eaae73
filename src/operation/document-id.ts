import type { DocumentInput, OperationKind, PreparedDocument } from './document.js';

/** What GraphQL Codegen's client preset adds to a document, with `persistedDocuments` on. */
interface PresetDocument {
  readonly __meta__?: { readonly hash?: unknown };
}

export function documentIdOf(document: DocumentInput): string | undefined {
  const id = (document as PresetDocument | undefined)?.__meta__?.hash;
  return typeof id === 'string' ? id : undefined;
}

/** The preset's `replaceDocumentWithHash` mode leaves nothing of a document but its id. */
export function isOnlyAnId(document: DocumentInput): boolean {
  return documentIdOf(document) !== undefined && !(document instanceof String) && !('kind' in Object(document));
}

/** Caches and hooks tell documents apart by their text, so one that has none gets a comment that names it. */
export function textForId(document: DocumentInput): string {
  return `# The persisted document ${JSON.stringify(documentIdOf(document))}`;
}

export function prepareId(document: DocumentInput, kind: OperationKind, name: string | undefined): PreparedDocument {
  return { text: textForId(document), kind, name, documentId: documentIdOf(document), textOmitted: true };
}

/** `purpose` completes "…, so it cannot". */
export function needsText(documentId: string | undefined, purpose: string): TypeError {
  return new TypeError(
    `The document ${String(documentId)} is only an id, so it cannot ${purpose}. Generate it with the client preset's embedHashInDocument mode, which keeps the text.`,
  );
}
