import type { Variables } from '../operation/document.js';
import type { Transport } from '../operation/operation.js';
import { identify, keyOf, type OperationKey } from './operation-key.js';
import { MockReply, type MockHandler } from './replies.js';
import { receivedVariables, withBatches } from './wire.js';

/** By operation name or text in an object, which is read on each call, or as pairs with any kind of key. */
export type MockHandlers = Record<string, MockHandler> | Iterable<readonly [OperationKey, MockHandler]>;

export interface MockCall {
  readonly name?: string;
  readonly text: string;
  readonly variables: Variables;
  readonly headers: Readonly<Record<string, string>>;
}

export interface MockTransport extends Transport {
  /** Every request so far, in order, replays included. */
  readonly calls: MockCall[];
  /** Sets or replaces one operation's handler. Returns a function that undoes it. */
  on(operation: OperationKey, handler: MockHandler): () => void;
}

/** A transport that answers from handlers, for testing a real SDK with no server. */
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
