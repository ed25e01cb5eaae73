import type { Variables } from '../operation/document.js';
import type { Transport } from '../operation/operation.js';
import { identify, keyOf, type OperationKey } from './operation-key.js';
import { MockReply, type MockHandler } from './replies.js';
import { receivedVariables, withBatches } from './wire.js';

/**
 * The answer for each operation. In an object the keys are operation names, or the text of an anonymous operation, and
 * it is read again on each call. In a list of pairs they can be any {@link OperationKey}.
 */
export type MockHandlers = Record<string, MockHandler> | Iterable<readonly [OperationKey, MockHandler]>;

/** A request that a {@link MockTransport} has received. */
export interface MockCall {
  /** The operation's name. Absent if it is anonymous. */
  readonly name?: string;
  /** The text of the document. */
  readonly text: string;
  /** The variables, as a server would receive them. */
  readonly variables: Variables;
  /** The request's headers, with names in lower case. They include the token. */
  readonly headers: Readonly<Record<string, string>>;
}

/** What {@link mockTransport} returns: a value for a client's `transport` option, which records its requests. */
export interface MockTransport extends Transport {
  /** Every request so far, in order, replays included. */
  readonly calls: MockCall[];
  /** Sets or replaces one operation's handler. Returns a function that undoes it. */
  on(operation: OperationKey, handler: MockHandler): () => void;
}

/**
 * Makes a transport that answers from handlers, for testing a real SDK with no server. An operation with no handler
 * rejects.
 *
 * @example
 * ```ts
 * import { graphQLError, mockTransport } from 'graphql-keel/testing';
 *
 * const transport = mockTransport({
 *   GetMe: { me: { id: 'user-1', email: 'shopper@example.com' } },
 *   GetOrder: ({ id }: { id: string }) => ({ order: graphQLError('NOT_FOUND', 'No such order', { id }) }),
 * });
 * const api = new Api(undefined, { transport });
 * ```
 */
export function mockTransport(handlers: MockHandlers = {}): MockTransport {
  const pairs = Symbol.iterator in handlers ? [...handlers] : undefined;
  const overrides = new Set<readonly [OperationKey, MockHandler]>();
  const calls: MockCall[] = [];

  const transport = withBatches(async (operation) => {
    const { name, text } = operation.document;
    calls.push({ name, text, variables: receivedVariables(operation), headers: operation.headers });
    // Read afresh, so that a spy or an assignment made mid-test takes effect.
    const entries = [...(pairs ?? Object.entries(handlers as Record<string, MockHandler>)), ...overrides];
    const known = new Map(entries.map(([key, handler]) => [keyOf(key), handler]));
    const id = identify(operation.document);
    if (!known.has(id)) {
      throw new Error(`mockTransport has no handler for ${id}. It has: ${[...known.keys()].join(', ') || 'none'}.`);
    }
    return MockReply.answer(known.get(id), operation);
  });

  return Object.assign(transport, {
    calls,
    on(operation: OperationKey, handler: MockHandler) {
      const entry = [operation, handler] as const;
      overrides.add(entry);
      return () => void overrides.delete(entry);
    },
  });
}
