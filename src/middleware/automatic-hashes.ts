import { HttpError } from '../errors/http-error.js';
import { requestParameters, type Operation, type OperationResponse, type Transport } from '../operation/operation.js';
import { readHashRefusal, type HashRefusal } from './hash-refusal.js';

/** What one URL has shown of its support for hashes. `doubted` is after a refusal that gave no reason. */
type Support = 'unknown' | 'doubted' | 'supported' | 'unsupported';

export interface HashedRequest {
  readonly operation: Operation;
  /** The document's id in a manifest, which the server may or may not have. */
  readonly documentId: string | undefined;
  /** What the text is registered under after a miss. Servers check it against the text, so no id will do. */
  readonly textHash: string | undefined;
  readonly useGETForQueries: boolean | undefined;
}

export function withHash(operation: Operation, sha256Hash: string): Operation {
  return { ...operation, extensions: { ...operation.extensions, persistedQuery: { version: 1, sha256Hash } } };
}

/** Automatic persisted queries with one URL: the hash first, and the text if that is both needed and safe. */
export class AutomaticHashes {
  #support: Support = 'unknown';
  #manifest: 'unknown' | 'present' | 'absent' = 'unknown';

  /** A doubted server gets mutations as text, since one that it refused could not be sent again. */
  isWorthTrying({ document }: Operation): boolean {
    return this.#support !== 'unsupported' && (this.#support !== 'doubted' || document.kind === 'query');
  }

  async send(request: HashedRequest, next: Transport): Promise<OperationResponse> {
    const { operation, documentId, textHash, useGETForQueries } = request;
    const id = this.#manifest === 'absent' ? textHash : (documentId ?? textHash);
    if (!id) return next(operation);

    const body = { ...requestParameters(withHash(operation, id)), query: undefined };
    const reply = await next({ ...operation, body, useGETForQueries }).catch((error: unknown) => {
      if (error instanceof HttpError) return error;
      throw error;
    });

    const refusal = operation.signal?.aborted ? undefined : readHashRefusal(reply);
    const wasFound = 'data' in reply && Boolean(reply.data);
    if (wasFound || refusal === 'miss') this.#support = 'supported';
    if (wasFound && id === documentId) this.#manifest = 'present';
    if (refusal === 'miss') return this.#register(request, next);
    if (refusal === 'unsupported') {
      this.#support = 'unsupported';
      return next(operation);
    }

    if (refusal && this.#support === 'unknown') this.#support = 'doubted';
    if (refusal && this.#mayTryText(operation, refusal)) {
      const response = await next(operation);
      const mayHaveBeenPassingFault = refusal === 'unexplained' && reply.status === 500;
      if (response.data && !mayHaveBeenPassingFault) this.#support = 'unsupported';
      return response;
    }
    if (reply instanceof HttpError) throw reply;
    return reply;
  }

  async #register({ operation, documentId, textHash }: HashedRequest, next: Transport): Promise<OperationResponse> {
    const response = await next(textHash ? withHash(operation, textHash) : operation);
    const tookTextForId = documentId !== undefined && Boolean(response.data);
    if (tookTextForId && this.#manifest === 'unknown') this.#manifest = 'absent';
    return response;
  }

  #mayTryText({ document }: Operation, refusal: HashRefusal): boolean {
    const isQuery = document.kind === 'query';
    const isExplained = refusal === 'needs-text';
    // A server that has understood hashes before may have run this one, whatever it says.
    return this.#support === 'supported' ? isQuery && isExplained : isQuery || isExplained;
  }
}
