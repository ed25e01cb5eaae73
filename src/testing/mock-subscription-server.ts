import { MessageType } from 'graphql-ws/client';
import { canonicalKey } from '../runtime/canonical-key.js';
import type { Variables } from '../operation/document.js';
import { ownProtocols } from '../subscriptions/platform.js';
import type { WebSocketClass } from '../subscriptions/socket-types.js';
import { directProtocol } from './direct-protocol.js';
import { MockSocket, type SocketListener } from './mock-socket.js';
import { identify, keyOf, type OperationKey } from './operation-key.js';
import { toResult } from './wire.js';

/** The options of {@link mockSubscriptionServer}. */
export interface MockSubscriptionServerOptions {
  /**
   * Called with each new socket's `connectionParams`. Returning `false` closes the socket with the code 4403.
   *
   * @defaultValue Every socket is accepted.
   */
  accept?: (params: Variables) => boolean;
}

/** A subscription that a client has started on a {@link MockSubscriptionServer}. */
export interface MockSubscription {
  /** The operation's name. Absent if it is anonymous. */
  readonly name?: string;
  /** The variables that the client sent. */
  readonly variables: Variables;
}

/**
 * What {@link mockSubscriptionServer} returns. `emit`, `fail` and `complete` reach, at once, every running subscription
 * of an operation whose variables include the given ones. They throw if there is none.
 */
export interface MockSubscriptionServer {
  /** Pass it as the `SubscriptionClient`'s option of the same name. Any `host` will do. */
  readonly wsImpl: WebSocketClass;
  /** The `connectionParams` of every socket so far. */
  readonly connections: Variables[];
  /** The subscriptions that are running. */
  readonly subscriptions: MockSubscription[];
  /** Resolves once a subscription of this operation is running with these variables, as after a reconnect. */
  whenSubscribed(operation: OperationKey, variables?: Variables): Promise<void>;
  /** Sends one result. An `Error` inside `data` becomes `null` and a GraphQL error. */
  emit(operation: OperationKey, data: object, variables?: Variables): void;
  /** Ends the subscription with an error, as a server does that rejects it. */
  fail(operation: OperationKey, error: Error, variables?: Variables): void;
  /** Ends the subscription without an error. */
  complete(operation: OperationKey, variables?: Variables): void;
  /** Closes every socket. The default code is 1006, as for a network that fails. */
  drop(code?: number, reason?: string): void;
  /** Closes every socket with the code 4403, as many servers do when a token expires. */
  expire(): void;
}

interface Running extends MockSubscription {
  readonly socket: MockSocket;
  readonly id: string;
  readonly key: string;
}

/**
 * Makes a graphql-ws server in memory, for testing a real `SubscriptionClient` subclass.
 *
 * @example
 * ```ts
 * import { mockSubscriptionServer } from 'graphql-keel/testing';
 * import { ShopLive } from './shop-sdk.js';
 *
 * const server = mockSubscriptionServer();
 * const live = new ShopLive('ws://shop.test', api, { wsImpl: server.wsImpl });
 * await live.connect();
 * await live.orderFeed.subscribe();
 *
 * server.emit('OrderFeed', { orderFeed: { cursor: '7', node: { id: 'order-1' } } });
 * await live.disconnect();
 * ```
 */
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
