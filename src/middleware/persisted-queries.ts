import { abortReason } from '../runtime/abort.js';
import { describe, type PreparedDocument, type Variables } from '../operation/document.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import { requestParameters, type Middleware } from '../operation/operation.js';
import { AutomaticHashes, withHash } from './automatic-hashes.js';

export interface PersistedQueriesOptions {
  /**
   * `automatic`, the default, sends the hash, and the text as well if the server does not know it.
   * `trusted` never sends the text: the server has its documents from a manifest.
   */
  mode?: 'automatic' | 'trusted';
  /** Sends a query's hash by GET, so that a CDN can cache the reply. Default: the call's `useGETForQueries`. */
  useGETForHashes?: boolean;
  /**
   * Gives a document's id, and is asked once for each. A throw rejects the call. Default: the document's `hash`,
   * or else the SHA-256 of its text from `crypto.subtle`.
   */
  hash?: (document: PreparedDocument) => MaybePromise<string | undefined>;
  /** In `trusted` mode, the request parameters that carry the id. Default: `extensions.persistedQuery`. */
  parameters?: (id: string) => Variables;
}

async function sha256({ hash, text }: PreparedDocument): Promise<string | undefined> {
  // React Native, and pages on plain HTTP, have no `crypto.subtle`.
  const subtle = (globalThis as { crypto?: Partial<Crypto> }).crypto?.subtle;
  if (hash || !subtle) return hash;
  const digest = new Uint8Array(await subtle.digest('SHA-256', new TextEncoder().encode(text)));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/** Sends a document's hash in place of its text. */
export function persistedQueries({
  mode = 'automatic',
  useGETForHashes,
  hash = sha256,
  parameters,
}: PersistedQueriesOptions = {}): Middleware {
  if (mode !== 'automatic' && mode !== 'trusted') {
    throw new TypeError(
      `persistedQueries() has no mode "${String(mode)}". Use "automatic", or "trusted" for a server that has its documents from a manifest.`,
    );
  }
  const ids = new WeakMap<PreparedDocument, Promise<string | undefined>>();
  const servers = new Map<string | undefined, AutomaticHashes>();

  return async (operation, next) => {
    const { document, signal, url } = operation;
    const server = servers.get(url) ?? new AutomaticHashes();
    servers.set(url, server);
    // A miss would send an upload's files twice.
    const needsText = Boolean(operation.files) || !server.isWorthTrying(operation);
    if (mode === 'automatic' && needsText) return next(operation);

    const hashing = ids.get(document) ?? Promise.resolve(hash(document));
    ids.set(document, hashing);
    const id = await hashing.catch((error: unknown) => {
      ids.delete(document);
      throw error;
    });
    if (signal?.aborted) throw abortReason(signal);
    if (!id) {
      if (mode === 'automatic') return next(operation);
      throw new TypeError(
        `The ${describe(document)} was not sent: it has no hash, and trusted mode never sends a document's text. Generate it with graphql-keel/codegen, or give persistedQueries() a hash option that returns its id.`,
      );
    }

    const useGETForQueries = useGETForHashes ?? operation.useGETForQueries;
    if (mode === 'automatic') return server.send({ operation, id, textHash: id, useGETForQueries }, next);

    const custom = parameters?.(id);
    const body = { ...requestParameters(custom ? operation : withHash(operation, id)), query: undefined, ...custom };
    return next({ ...operation, body, useGETForQueries });
  };
}
