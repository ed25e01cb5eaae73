import { abortReason } from '../runtime/abort.js';
import { describe, type PreparedDocument, type Variables } from '../operation/document.js';
import { workEndsWithRequest } from '../runtime/heartbeat.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import { requestParameters, type Middleware, type Operation } from '../operation/operation.js';
import { warnOfUnknownOptions } from '../runtime/unknown-options.js';
import { AutomaticHashes, withHash, type HashedRequest } from './automatic-hashes.js';

/** The options of {@link persistedQueries}. */
export interface PersistedQueriesOptions {
  /**
   * `automatic` sends the hash, and then the text as well if the server does not know it. `trusted` never sends the
   * text, for a server that has its documents from a manifest.
   *
   * @defaultValue `'automatic'`
   */
  mode?: 'automatic' | 'trusted';
  /**
   * Sends a query's hash by GET, so that a CDN can cache the reply.
   *
   * @defaultValue The call's `useGETForQueries`.
   */
  useGETForHashes?: boolean;
  /**
   * Gives a document's id. It is called once for each document, and a throw rejects the call.
   *
   * @defaultValue The document's `documentId`, its `hash`, or else the SHA-256 of its text from `crypto.subtle`.
   */
  hash?: (document: PreparedDocument) => MaybePromise<string | undefined>;
  /**
   * In `trusted` mode, gives the request parameters that carry the id. It is called for each request, and a throw
   * rejects the call.
   *
   * @defaultValue The id goes in `extensions.persistedQuery`.
   */
  parameters?: (id: string) => Variables;
}

async function sha256({ hash, text }: PreparedDocument): Promise<string | undefined> {
  // React Native, and pages on plain HTTP, have no `crypto.subtle`.
  const subtle = (globalThis as { crypto?: Partial<Crypto> }).crypto?.subtle;
  if (hash || !subtle) return hash;
  const digest = new Uint8Array(await subtle.digest('SHA-256', new TextEncoder().encode(text)));
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('');
}

/**
 * Sends a document's hash in place of its text, which makes requests small. In `automatic` mode, a server that does not
 * know persisted queries gets the text instead.
 *
 * @example
 * ```ts
 * import { persistedQueries } from 'graphql-keel/middleware';
 *
 * const api = new Api(url, { middleware: [persistedQueries({ useGETForHashes: true })] });
 * ```
 */
export function persistedQueries(options: PersistedQueriesOptions = {}): Middleware {
  warnOfUnknownOptions('persistedQueries()', options, {
    mode: true,
    useGETForHashes: true,
    hash: true,
    parameters: true,
  });
  const { mode = 'automatic', useGETForHashes, hash, parameters } = options;
  if (mode !== 'automatic' && mode !== 'trusted') {
    throw new TypeError(
      `persistedQueries() has no mode "${String(mode)}". Use "automatic", or "trusted" for a server that has its documents from a manifest.`,
    );
  }
  const hashes = new WeakMap<PreparedDocument, Promise<string | undefined>>();
  const servers = new Map<string | undefined, AutomaticHashes>();

  function hashOnce(document: PreparedDocument): Promise<string | undefined> {
    const hashing = hashes.get(document) ?? Promise.resolve((hash ?? sha256)(document));
    // There a promise is safe to share only once it has settled: its request may end first.
    if (workEndsWithRequest()) hashing.then(() => hashes.set(document, hashing)).catch(() => undefined);
    else hashes.set(document, hashing);
    return hashing.catch((error: unknown) => {
      hashes.delete(document);
      throw error;
    });
  }

  async function identify({
    document,
    signal,
    useGETForQueries,
  }: Operation): Promise<Omit<HashedRequest, 'operation'>> {
    const textHash = await hashOnce(document);
    if (signal?.aborted) throw abortReason(signal);
    const documentId = hash ? undefined : document.documentId;
    return { documentId, textHash, useGETForQueries: useGETForHashes ?? useGETForQueries };
  }

  const sendAutomatic: Middleware = async (operation, next) => {
    const server = servers.get(operation.url) ?? new AutomaticHashes();
    servers.set(operation.url, server);
    // A miss would send an upload's files twice.
    if (operation.files || !server.isWorthTrying(operation)) return next(operation);
    return server.send({ operation, ...(await identify(operation)) }, next);
  };

  const sendTrusted: Middleware = async (operation, next) => {
    const { documentId, textHash, useGETForQueries } = await identify(operation);
    const id = documentId ?? textHash;
    if (!id) {
      throw new TypeError(
        `The ${describe(operation.document)} was not sent: it has no hash, and trusted mode never sends a document's text. Generate it with graphql-keel/codegen, or give persistedQueries() a hash option that returns its id.`,
      );
    }
    const custom = parameters?.(id);
    const body = { ...requestParameters(custom ? operation : withHash(operation, id)), query: undefined, ...custom };
    return next({ ...operation, body, useGETForQueries });
  };

  return (operation, next) => {
    const maySendText = mode === 'automatic' && !operation.document.textOmitted;
    return maySendText ? sendAutomatic(operation, next) : sendTrusted(operation, next);
  };
}
