import { createHeaders } from '../http/create-headers.js';

import { requestFailed } from '../http/network-failure.js';
import type { Variables } from '../operation/document.js';
import type { Operation, OperationResponse } from '../operation/operation.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { sleep } from '../runtime/sleep.js';
import { receivedVariables, respond, toResult } from './wire.js';

/**
 * An answer that is more than data. {@link httpError}, {@link networkFailure}, {@link delay} and {@link sequence} make
 * these.
 */
export class MockReply {
  // Not `#send`, which neither the package's other copy nor a `Proxy` could read.
  private readonly send: (operation: Operation) => OperationResponse | Promise<OperationResponse>;

  /** @internal */
  constructor(send: (operation: Operation) => OperationResponse | Promise<OperationResponse>) {
    this.send = send;
  }

  /** @internal */
  static async answer(handler: unknown, operation: Operation): Promise<OperationResponse> {
    const reply: unknown = await (typeof handler === 'function'
      ? (handler as MockFunction)(receivedVariables(operation), operation)
      : handler);
    if (reply instanceof MockReply) return reply.send(operation);
    if (!reply || typeof reply !== 'object') {
      throw new TypeError(
        `The handler for ${operation.document.name ?? operation.document.text} gave nothing to answer with. Return the data as an object, an Error, or a reply such as httpError(500).`,
      );
    }
    return respond(operation, toResult(reply));
  }
}

matchAcrossCopies(MockReply, 'MockReply');

// A method's type, so that a handler may declare its operation's own variables.
type MockFunction = { handle(variables: Variables, operation: Operation): unknown }['handle'];

/**
 * How an operation is answered: with its `data`, an `Error` or a {@link MockReply}. It may also be a function of the
 * variables and the operation that gives one of those, perhaps in a promise. What the function throws rejects the call
 * as it is.
 */
export type MockHandler = MockFunction | MockReply | Error | Readonly<Variables>;

/**
 * Makes a GraphQL error with a code. Inside data it becomes `null` and an error with that path. In place of data it
 * fails the whole operation. `details` is sent as `extensions.details`.
 */
export function graphQLError(code: string, message = code, details?: unknown): Error {
  return Object.assign(new Error(message), { extensions: { code, details } });
}

/** Makes the error that a server sends, before it runs anything, for a token that has expired. */
export function expiredToken(code = 'TOKEN_EXPIRED'): Error {
  return graphQLError(code, 'The token has expired.');
}

/** Answers with any HTTP status. A body with GraphQL errors is read as such, as it would be from a server. */
export function httpError(status: number, body: string | object = '', headers?: Record<string, string>): MockReply {
  return new MockReply((operation) => respond(operation, body, { status, headers: createHeaders(headers) }));
}

/** Gives no reply at all, so that the call rejects with a `NetworkError` that has this `cause`. */
export function networkFailure(cause: unknown = new TypeError('fetch failed')): MockReply {
  return new MockReply((operation) => Promise.reject(requestFailed(operation, cause)));
}

/** Answers as `handler` does after `ms`, on real or fake timers. A call that is aborted meanwhile leaves no timer. */
export function delay(ms: number, handler: MockHandler): MockReply {
  return new MockReply(async (operation) => {
    await sleep(ms, operation.signal);
    return MockReply.answer(handler, operation);
  });
}

/**
 * Answers each call with the next handler, and every further call with the last.
 *
 * @example
 * ```ts
 * import { expiredToken, mockTransport, sequence } from 'graphql-keel/testing';
 *
 * const transport = mockTransport({ GetMe: sequence(expiredToken(), { me: { id: 'user-1' } }) });
 * ```
 */
export function sequence(...handlers: [MockHandler, ...MockHandler[]]): MockReply {
  let calls = 0;
  return new MockReply((operation) => {
    const handler = handlers[Math.min(calls, handlers.length - 1)];
    calls++;
    return MockReply.answer(handler, operation);
  });
}
