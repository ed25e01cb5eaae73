import {
  createClient,
  MessageType,
  stringifyMessage,
  type Client,
  type Message,
  type SubscribePayload,
} from 'graphql-ws/client';
import type { GraphQLErrorJson } from '../../errors/graphql-error-json.js';
import type { Variables } from '../../operation/document.js';
import type { Protocol, Result, Wire, WireListener, WireSink, WireTarget } from '../protocol.js';
import type { WebSocketClass } from '../socket-types.js';
import { SocketAdapter } from './socket-adapter.js';

const ignore = (): void => undefined;

/** graphql-transport-ws, spoken by graphql-ws. */
export const graphqlWsProtocol: Protocol = {
  async load(platform) {
    const Socket = await platform.loadWebSocket();
    return (target, listener) => new GraphqlWsWire(Socket, target, listener);
  },
};

/** One graphql-ws client, for one socket. */
class GraphqlWsWire implements Wire {
  readonly #socket: SocketAdapter;
  readonly #client: Client;
  readonly #sinks = new Map<string, WireSink>();
  #lastId = 0;

  constructor(Socket: WebSocketClass, { url, params }: WireTarget, listener: WireListener) {
    this.#socket = new SocketAdapter(Socket, url, {
      heard: () => listener.heard(),
      sent: (text) => this.#noteSent(text),
      ended: (event) => {
        this.#dispose();
        listener.ended(event);
      },
    });
    this.#client = createClient({
      url,
      connectionParams: params,
      webSocketImpl: this.#socket.asClass(),
      lazy: false,
      retryAttempts: 0,
      // Whatever it gives up on, it also closes the adapter for.
      onNonLazyError: ignore,
      generateID: () => String(this.#lastId),
      on: {
        connected: () => listener.accepted(),
        // A sink would hear of a completion several ticks late, after what the server did next.
        message: (message) => {
          if (message.type === MessageType.Complete) this.#finish(message.id);
          else if (message.type === MessageType.Pong) listener.ponged();
        },
      },
    });
  }

  start(parameters: Variables, sink: WireSink): () => void {
    this.#lastId++;
    const id = String(this.#lastId);
    this.#sinks.set(id, sink);
    // The parameters are those of `requestParameters`, and `readFrame` has put results and errors in order.
    const unsubscribe = this.#client.subscribe(parameters as unknown as SubscribePayload, {
      next: (result) => this.#sinks.get(id)?.next(result as Result),
      error: (errors) => this.#finish(id, { errors: errors as GraphQLErrorJson[] }),
      complete: ignore,
    });
    return () => {
      if (this.#sinks.delete(id)) unsubscribe();
    };
  }

  ping(): void {
    this.#socket.send(stringifyMessage({ type: MessageType.Ping }));
  }

  close(code: number): void {
    this.#socket.hangUp(code);
    this.#dispose();
  }

  /** graphql-ws sends an operation some ticks after it is started, and does not say when. */
  #noteSent(text: string): void {
    const message = JSON.parse(text) as Message;
    if (message.type === MessageType.Subscribe) this.#sinks.get(message.id)?.sent();
  }

  #finish(id: string, rejection?: Result): void {
    const sink = this.#sinks.get(id);
    this.#sinks.delete(id);
    sink?.finished(rejection);
  }

  #dispose(): void {
    this.#sinks.clear();
    // It never settles before the acknowledgement, and rejects after a failed handshake.
    Promise.resolve(this.#client.dispose()).catch(ignore);
  }
}
