import { MessageType } from 'graphql-ws/client';
import { canonicalKey } from '../runtime/canonical-key.js';
import type { Variables } from '../operation/document.js';
import { ownProtocols } from '../subscriptions/platform.js';
import type { WebSocketClass } from '../subscriptions/socket-types.js';
import { directProtocol } from './direct-protocol.js';
import { MockSocket, type SocketListener } from './mock-socket.js';
import { identify, keyOf, type OperationKey } from './operation-key.js';
import { toResult } from './wire.js';

export interface MockSubscriptionServerOptions {
  /** Asked about each socket's `connectionParams`. `false` closes it with 4403. Default: accepts all. */
  accept?: (params: Variables) => boolean;
}

export interface MockSubscription {
  /** The operation's name. */
  readonly name?: string;
  readonly variables: Variables;
}

/**
 * `emit`, `fail` and `complete` reach every running subscription of an operation whose variables include the
 * given ones, at once. They throw if there is none.
 */
export interface MockSubscriptionServer {
  /** Pass it as the `SubscriptionClient`'s option of the same name. Any `host` will do. */
  readonly wsImpl: WebSocketClass;
  /** The `connectionParams` of every socket so far. */
  readonly connections: Variables[];
  /** Those that are running. */
  readonly subscriptions: MockSubscription[];
  /** Resolves once such a subscription is running, as after a reconnect. */
  whenSubscribed(operation: OperationKey, variables?: Variables): Promise<void>;
  /** Sends one result. An `Error` inside `data` becomes `null` and a GraphQL error. */
  emit(operation: OperationKey, data: object, variables?: Variables): void;
  /** Rejects the subscription. */
  fail(operation: OperationKey, error: Error, variables?: Variables): void;
  complete(operation: OperationKey, variables?: Variables): void;
  /** Closes every socket, by default as a failing network does. */
  drop(code?: number, reason?: string): void;
  /** Closes every socket with 4403. */
  expire(): void;
}

interface Running extends MockSubscription {
  readonly socket: MockSocket;
  readonly id: string;
  readonly key: string;
}

/** A graphql-transport-ws server in memory, for testing a real `SubscriptionClient` subclass. */
export function mockSubscriptionServer({ accept }: MockSubscriptionServerOptions = {}): MockSubscriptionServer {
  const sockets = new Set<MockSocket>();
  const connections: Variables[] = [];
  const waiting = new Set<() => void>();
  let running: Running[] = [];

  const listener: SocketListener = {
    received(socket, message) {
      if (message.type === MessageType.ConnectionInit) {
        connections.push(message.payload ?? {});
        if (accept?.(message.payload ?? {}) === false) socket.close(4403, 'Forbidden');
        else socket.deliver({ type: MessageType.ConnectionAck });
      } else if (message.type === MessageType.Ping) {
        socket.deliver({ type: MessageType.Pong });
      } else if (message.type === MessageType.Complete) {
        running = running.filter((one) => one.socket !== socket || one.id !== message.id);
      } else if (message.type === MessageType.Subscribe) {
        const { query: text, operationName, variables } = message.payload;
        const name = operationName ?? undefined;
        running.push({ socket, id: message.id, name, variables: variables ?? {}, key: identify({ name, text }) });
        for (const check of waiting) check();
      }
    },
    closed(socket) {
      sockets.delete(socket);
      running = running.filter((one) => one.socket !== socket);
    },
  };

  function matching(operation: OperationKey, variables: Variables = {}): Running[] {
    const key = keyOf(operation);
    const expected = Object.entries(variables);
    return running.filter(
      (one) =>
        one.key === key && expected.every(([name, value]) => canonicalKey(one.variables[name]) === canonicalKey(value)),
    );
  }

  function send(
    operation: OperationKey,
    variables: Variables | undefined,
    { type, payload }: { type: MessageType; payload?: unknown },
  ): void {
    const targets = matching(operation, variables);
    if (!targets.length) {
      const known = running.map((one) => `${one.key} ${JSON.stringify(one.variables)}`).join(', ') || 'none';
      throw new Error(
        `No subscription to ${keyOf(operation)} is running${variables ? ` with ${JSON.stringify(variables)}` : ''}. Running: ${known}.`,
      );
    }
    if (type !== MessageType.Next) running = running.filter((one) => !targets.includes(one));
    for (const { socket, id } of targets) socket.deliver({ type, id, payload });
  }

  function drop(code = 1006, reason = ''): void {
    for (const socket of [...sockets]) socket.close(code, reason);
  }

  class Socket extends MockSocket {
    constructor() {
      super(listener);
      sockets.add(this);
    }
  }
  ownProtocols.set(
    Socket,
    directProtocol(() => new Socket()),
  );

  return {
    wsImpl: Socket,
    connections,
    get subscriptions() {
      return running.map(({ name, variables }) => ({ name, variables }));
    },
    whenSubscribed: (operation, variables) =>
      new Promise((resolve) => {
        const check = (): void => {
          if (!matching(operation, variables).length) return;
          waiting.delete(check);
          resolve();
        };
        waiting.add(check);
        check();
      }),
    emit: (operation, data, variables) =>
      send(operation, variables, { type: MessageType.Next, payload: toResult(data) }),
    fail: (operation, error, variables) =>
      send(operation, variables, { type: MessageType.Error, payload: toResult(error).errors }),
    complete: (operation, variables) => send(operation, variables, { type: MessageType.Complete }),
    drop,
    expire: () => drop(4403, 'Token expired'),
  };
}
