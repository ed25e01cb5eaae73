import { toLayer, type HeaderLayer, type HeaderMap } from '../http/headers.js';
import { isUploadable } from '../operation/file-kinds.js';
import type { Operation } from '../operation/operation.js';
import { toSendableVariables } from '../operation/sendable-variables.js';
import type { Files, WireVariables } from '../operation/variables.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { Endpoint } from './call-headers.js';
import type { CacheCall } from './client-options.js';
import type { Pipeline } from './pipeline.js';

/** All of a call's operation that is fixed when the call begins. Each try completes it with what is read for that try. */
export class OperationDraft {
  readonly #pipeline: Pipeline;
  readonly #endpoint: Endpoint;
  readonly #call: CacheCall;
  readonly #signal: AbortSignal | undefined;
  readonly #wire: WireVariables;
  readonly #callHeaders: HeaderLayer | undefined;

  /** Throws if the variables or the call's headers cannot be sent. */
  constructor(pipeline: Pipeline, call: CacheCall, signal: AbortSignal | undefined) {
    this.#pipeline = pipeline;
    this.#endpoint = pipeline.endpoint;
    this.#call = call;
    this.#signal = signal;
    this.#wire = toSendableVariables(call.document, call.variables, {
      isFile: call.options.isFile ?? isUploadable,
      json: pipeline.defaults.json,
    });
    this.#callHeaders = toLayer(call.options.headers, pipeline.warnOnce);
  }

  get tokenIsOptional(): boolean {
    return this.#call.options.authenticated === 'optional';
  }

  get files(): Files | undefined {
    return this.#wire.files;
  }

  /** Asks the `defaultHeaders` function, if there is one. */
  readDefaultHeaders(): MaybePromise<HeaderMap | undefined> {
    const { readHeaders } = this.#endpoint;
    return readHeaders?.();
  }

  toOperation(defaultHeaders: HeaderMap | undefined, token?: string): Operation {
    const { document, options } = this.#call;
    const { variables, files } = this.#wire;
    return {
      document,
      variables,
      files,
      url: this.#endpoint.url,
      headers: this.#pipeline.callHeaders.from({
        endpoint: this.#endpoint,
        token,
        defaultHeaders,
        callHeaders: this.#callHeaders,
        isUpload: files !== undefined,
      }),
      fetchOptions: options.fetchOptions,
      useGETForQueries: options.useGETForQueries,
      maxResponseBytes: options.maxResponseBytes ?? this.#pipeline.defaults.maxResponseBytes,
      json: this.#pipeline.json,
      authenticated: Boolean(options.authenticated),
      generation: this.#pipeline.machine.history.generation,
      signal: this.#signal,
      context: options.context,
    };
  }
}
