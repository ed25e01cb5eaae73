import type { EntityFragment, QuerySource } from '../client/updatable-cache.js';
import type { DocumentInput, PreparedDocument, Variables } from '../operation/document.js';
import { prepareDocument } from '../operation/prepare-document.js';
import { toWireVariables } from '../operation/variables.js';
import { fragmentDocument } from './fragment-source.js';

/** A document with its variables in wire form. */
export interface ResolvedQuery {
  readonly document: PreparedDocument;
  readonly variables: Variables;
}

const MAX_DOCUMENTS = 1000;

/** Prepares what users pass to a cache's methods, each document once. */
export class SourceResolver {
  readonly #documents = new Map<DocumentInput, PreparedDocument>();
  /** By document, and then by the name that was asked for. */
  readonly #fragments = new Map<DocumentInput, Map<string | undefined, PreparedDocument>>();

  resolve(source: QuerySource, variables: unknown): ResolvedQuery {
    const input = typeof source !== 'string' && 'document' in source ? source.document : source;
    const document = this.#documents.get(input) ?? prepareDocument(input);
    if (this.#documents.size > MAX_DOCUMENTS) this.#documents.clear();
    this.#documents.set(input, document);
    return { document, variables: toWireVariables(document, variables).variables };
  }

  resolveFragment({ fragment, fragmentName, variables }: EntityFragment): ResolvedQuery {
    const byName = this.#fragments.get(fragment) ?? new Map<string | undefined, PreparedDocument>();
    const document = byName.get(fragmentName) ?? fragmentDocument(fragment, fragmentName);
    if (this.#fragments.size > MAX_DOCUMENTS) this.#fragments.clear();
    this.#fragments.set(fragment, byName.set(fragmentName, document));
    return { document, variables: toWireVariables(document, variables).variables };
  }
}
