import {
  JSON_HEADERS,
  toLayer,
  UPLOAD_HEADERS,
  mergeLayers,
  type HeaderLayer,
  type HeaderMap,
} from '../http/headers.js';
import type { PreparedDocument } from '../operation/document.js';
import type { Operation } from '../operation/operation.js';
import { isUploadable, toWireVariables } from '../operation/variables.js';
import type { CacheCall } from './client-options.js';
import type { CallReport } from './call-report.js';
import type { CallObserver } from './method-definition.js';
import { runCall } from './call.js';
import { judgeReply, type Outcome, type Sender } from './judge-reply.js';
import { sendAuthenticated, type Credentials, type ReadHeaders } from './send-authenticated.js';

/** What one client's calls have in common. A call keeps the URL and the headers that it began with. */
export interface Pipeline extends Credentials, Sender {
  readHeaders?: ReadHeaders;
  /** The client's options, under those of its methods and calls. */
  readonly defaults: CacheCall['options'];
  readonly startReport: (document: PreparedDocument) => CallReport;
  url?: string;
  /** The fixed default headers. They go over what `readHeaders` gives. */
  headers?: HeaderLayer;
}

/**
 * The one path that every call takes: auth, middleware, transport, error mapping, refresh and replay.
 * `finish` is part of the call, so a timeout, an abort or a reset also covers a slow converter.
 */
export function execute(
  pipeline: Pipeline,
  { document, variables: input, options, finish }: CacheCall,
  observer?: CallObserver,
): Promise<unknown> {
  const { gate, url, headers, readHeaders } = pipeline;
  const { authenticated, fetchOptions, useGETForQueries, maxResponseBytes, context, isFile = isUploadable } = options;

  return runCall(gate, document, options, async (call) => {
    const { variables, files } = toWireVariables(document, input, isFile);
    const given = toLayer(options.headers);
    const send = async (defaults?: HeaderMap, credentials?: HeaderMap): Promise<Outcome> =>
      call.ended
        ? {}
        : judgeReply(
            {
              document,
              variables,
              files,
              url,
              headers: mergeLayers(
                JSON_HEADERS,
                files && UPLOAD_HEADERS,
                toLayer(defaults),
                headers,
                toLayer(credentials),
                given,
              ),
              fetchOptions,
              useGETForQueries,
              maxResponseBytes,
              authenticated,
              generation: gate.generation,
              signal: call.signal,
              context,
            } as Operation,
            pipeline,
          );

    const { response, error } = await (authenticated
      ? sendAuthenticated(pipeline, document, call, readHeaders, send)
      : send(await readHeaders?.()));
    if (!response || call.ended) throw error;
    observer?.onResponse(response);
    return finish(response, error);
  });
}
