import { mergeOptions } from '../runtime/merge-options.js';
import { MAX_TIMER_MS } from '../runtime/timer.js';
import { toErrorList } from '../errors/graphql-error-json.js';
import { NetworkError } from '../errors/network-error.js';
import { asksForParts } from '../operation/asks-for-parts.js';
import { describe, type Variables } from '../operation/document.js';
import {
  requestParameters,
  type Middleware,
  type Operation,
  type OperationResponse,
  type Transport,
} from '../operation/operation.js';
import { warnOfUnknownOptions } from '../runtime/unknown-options.js';
import { isCount } from './is-count.js';
import { SharedRequest, SharedRequests, type Caller } from './shared-request.js';

/** The options of {@link batch}. */
export interface BatchOptions {
  /**
   * The most operations in one batch. A full batch is sent at once.
   *
   * @defaultValue 10
   */
  maxSize?: number;
  /**
   * How long the first operation of a batch waits for others.
   *
   * @defaultValue 10
   */
  waitMs?: number;
}

/** A batch that has not left yet. */
interface OpenBatch {
  readonly request: SharedRequest;
  readonly depart: () => void;
}

function deliver({ operation, resolve, reject }: Caller, item: unknown, { status, headers }: OperationResponse): void {
  const { data, errors: given, extensions } = Object(item) as OperationResponse;
  const errors = toErrorList(given);
  // Servers give the whole batch the status of its worst member. A mutation must not be taken for refused, and
  // sent again, on another's account.
  const ownStatus = errors && operation.document.kind === 'query' ? status : 200;
  if (errors || data) resolve({ data, errors, extensions, status: ownStatus, headers });
  else reject(new NetworkError(`The ${describe(operation.document)} got no GraphQL response in its batch.`));
}

async function send(request: SharedRequest, next: Transport): Promise<void> {
  const callers = [...request.callers] as [Caller, ...Caller[]];
  const operations = callers.map(({ operation }) => operation);
  const first = { ...callers[0].operation, signal: request.signal };
  if (callers.length === 1) {
    callers[0].resolve(await next(first));
    return;
  }

  const kind = operations.every(({ document }) => document.kind === 'query') ? 'query' : 'mutation';
  const body = operations.map((operation) => (operation.body ?? requestParameters(operation)) as Variables);
  const response = await next({
    ...first,
    document: { text: '', kind, name: 'batch' },
    variables: {},
    body,
    members: operations,
  });
  const { data } = response;

  if (Array.isArray(data) && data.length === callers.length) {
    callers.forEach((caller, index) => deliver(caller, data[index], response));
  } else if (!data && response.errors?.length) {
    // The server refused the whole request, as many do for an expired token.
    for (const { resolve } of callers) resolve(response);
  } else {
    const count = Array.isArray(data) ? data.length : 'no array';
    throw new NetworkError(
      `A batch of ${callers.length} operations was answered with ${count}, so no reply can be matched.`,
    );
  }
}

function travelsAlone({ files, body, context, useGETForQueries, urlOnly, document }: Operation): boolean {
  const isBatchAlready = Array.isArray(body);
  const goesByGet = Boolean(urlOnly) || (Boolean(useGETForQueries) && document.kind === 'query');
  return Boolean(files) || isBatchAlready || goesByGet || asksForParts(document) || context?.batch === false;
}

/**
 * Sends operations that are made close together as one JSON array. The server must have batching turned on.
 *
 * Calls with different credentials, headers or options never share a batch. Uploads, GETs, documents with `@defer` or
 * `@stream` and calls with `context: { batch: false }` are sent alone.
 *
 * @example
 * ```ts
 * import { batch } from 'graphql-keel/middleware';
 *
 * const api = new Api(url, { middleware: [batch({ maxSize: 20 })] });
 * ```
 */
export function batch(options?: BatchOptions): Middleware {
  warnOfUnknownOptions('batch()', options, { maxSize: true, waitMs: true });
  const { maxSize, waitMs } = mergeOptions({ maxSize: 10, waitMs: 10 }, options);
  if (!isCount(maxSize) || maxSize === 0) {
    throw new TypeError(
      `batch() cannot make batches of ${maxSize} operations. Give maxSize a whole number, 1 or more, or leave it out for 10.`,
    );
  }
  const shared = new SharedRequests<OpenBatch>();

  function open(filling: Map<string, OpenBatch>, key: string, next: Transport): OpenBatch {
    const close = (): void => {
      clearTimeout(timer);
      if (filling.get(key)?.request === request) filling.delete(key);
    };
    const depart = (): void => {
      close();
      request.leave(() => send(request, next));
    };
    const request = new SharedRequest(close);
    const timer = setTimeout(depart, Math.min(waitMs, MAX_TIMER_MS));
    const opened = { request, depart };
    filling.set(key, opened);
    return opened;
  }

  return (operation, next) => {
    if (travelsAlone(operation)) return next(operation);
    const filling = shared.of(next);
    const key = shared.key(operation);
    const { request, depart } = filling.get(key) ?? open(filling, key, next);
    const result = request.join(operation, next);
    if (request.callers.size >= maxSize) depart();
    return result;
  };
}
