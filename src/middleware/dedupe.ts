import { asksForParts } from '../operation/asks-for-parts.js';
import { requestParameters, type Middleware, type OperationResponse, type Transport } from '../operation/operation.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { SharedRequest, SharedRequests, type Caller } from './shared-request.js';

/** Each caller may change its result without the others seeing it. */
function copy({ status, headers, ...body }: OperationResponse): OperationResponse {
  return { ...copyPlain(body), status, headers };
}

/** A document that is only an id may turn out to have a reply in parts, which only one caller can read. */
function deliver([first, ...others]: readonly Caller[], response: OperationResponse, next: Transport): void {
  if (first) first.resolve(response);
  else response.laterParts?.close();
  for (const { operation, resolve, reject } of others) {
    if (response.laterParts) next(operation).then(resolve, reject);
    else resolve(copy(response));
  }
}

/**
 * Lets equal queries in flight share one request, and gives each caller its own copy of the result. The request is
 * aborted only when all its callers are.
 *
 * Calls with different credentials, headers or options never share, and neither do two with a mutation between them.
 *
 * @example
 * ```ts
 * import { dedupe, retry } from 'graphql-keel/middleware';
 *
 * // Before retry(), so that equal queries share their retries too.
 * const api = new Api(url, { middleware: [dedupe(), retry()] });
 * ```
 */
export function dedupe(): Middleware {
  const shared = new SharedRequests<SharedRequest>();

  return (operation, next) => {
    const inFlight = shared.of(next);
    if (operation.document.kind !== 'query') {
      // A query made after a mutation must see what it did.
      inFlight.clear();
      return next(operation).finally(() => inFlight.clear());
    }
    if (operation.files || asksForParts(operation.document)) return next(operation);

    const key = shared.key(operation, [operation.body ?? requestParameters(operation), operation.useGETForQueries]);
    const running = inFlight.get(key);
    if (running) return running.join(operation, next);

    const forget = (): void => {
      if (inFlight.get(key) === request) inFlight.delete(key);
    };
    const request = new SharedRequest(forget);
    inFlight.set(key, request);
    const result = request.join(operation, next);
    request.leave(async () => {
      try {
        const response = await next({ ...operation, signal: request.signal });
        deliver([...request.callers], response, next);
      } finally {
        forget();
      }
    });
    return result;
  };
}
