import { JSON_HEADERS, mergeHeaders, UPLOAD_HEADERS, type HeaderMap } from '../http/headers.js';
import type { PreparedDocument } from '../operation/document.js';
import type { Operation, OperationResponse, Transport } from '../operation/operation.js';
import { isUploadable, toWireVariables } from '../operation/variables.js';
import { runCall } from './call.js';
import { judgeReply, type ConvertErrors, type Outcome } from './judge-reply.js';
import type { CallOptions, GraphQLClientOptions } from './options.js';
import { sendAuthenticated, type Credentials } from './send-authenticated.js';

/** What one client's calls have in common. A call keeps the URL and the headers that it began with. */
export interface Pipeline extends Credentials {
  url?: string;
  defaultHeaders: GraphQLClientOptions['defaultHeaders'];
  /** What `setHeader` and `removeHeader` have laid over `defaultHeaders`. */
  headers?: Record<string, string | null>;
  /** The transport inside its middleware. */
  readonly transport: Transport;
  readonly convert: ConvertErrors;
}

/**
 * The one path that every call takes: auth, middleware, transport, error mapping, refresh and replay.
 * `finish` is part of the call, so a timeout, an abort or a reset also covers a slow converter.
 */
export function execute(
  pipeline: Pipeline,
  document: PreparedDocument,
  input: unknown,
  options: CallOptions & GraphQLClientOptions,
  finish: (response: OperationResponse, error: unknown) => unknown,
): Promise<unknown> {
  const { gate, url, headers, defaultHeaders, transport, convert, authentication } = pipeline;
  const { authenticated, fetchOptions, useGETForQueries, maxResponseBytes, context, isFile = isUploadable } = options;
  const readHeaders = () => (typeof defaultHeaders === 'function' ? defaultHeaders() : defaultHeaders);

  return runCall(gate, document, options, async (signal, wait) => {
    const { variables, files } = toWireVariables(document, input, isFile);
    // Checked now, so that a bad header is refused before any wait.
    mergeHeaders(options.headers);
    const send = async (defaults?: HeaderMap, credentials?: HeaderMap): Promise<Outcome> =>
      signal.aborted
        ? {}
        : judgeReply(
            {
              document,
              variables,
              files,
              url,
              headers: mergeHeaders(
                JSON_HEADERS,
                files && UPLOAD_HEADERS,
                defaults,
                headers,
                credentials,
                options.headers,
              ),
              fetchOptions,
              useGETForQueries,
              maxResponseBytes,
              authenticated,
              signal,
              context,
            } as Operation,
            transport,
            convert,
            authentication,
          );

    const { response, error } = await (authenticated
      ? sendAuthenticated(pipeline, document, signal, wait, readHeaders, send)
      : send(await readHeaders()));
    if (!response || signal.aborted) throw error;
    return finish(response, error);
  });
}
