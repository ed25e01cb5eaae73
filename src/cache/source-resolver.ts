import type { DocumentInput, PreparedDocument, Variables } from '../operation/document.js';
import { prepareDocument } from '../operation/prepare-document.js';
import { toWireVariables } from '../operation/variables.js';

/** A document, or an SDK method. */
export type QuerySource<Data = unknown, Vars = never> =
  DocumentInput<Data, Vars> | { readonly document: PreparedDocument<Data, Vars> };

/** A document with its variables in wire form. */
export interface ResolvedQuery {
  readonly document: PreparedDocument;
  readonly variables: Variables;
}

const MAX_DOCUMENTS = 1000;

/** Prepares what users pass to a cache's methods, each document once. */
export class SourceResolver {
  readonly #documents = new Map<DocumentInput, PreparedDocument>();

  resolve(source: QuerySource, variables: unknown): ResolvedQuery {
    const input = typeof source !== 'string' && 'document' in source ? source.document : source;
    const document = this.#documents.get(input) ?? prepareDocument(input);
    if (this.#documents.size > MAX_DOCUMENTS) this.#documents.clear();
    this.#documents.set(input, document);
    return { document, variables: toWireVariables(document, variables).variables };
  }
}
