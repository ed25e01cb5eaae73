import { createClient, MessageType, type Client, type Message, type SubscribePayload } from 'graphql-ws/client';
import type { Variables } from '../../operation/document.js';
import { notWritten } from '../frame-parts.js';
import type { Protocol, Result, Wire, WireListener, WireSink, WireTarget } from '../protocol.js';
import type { OpenSocket } from '../web-socket.js';
import { SocketAdapter } from './socket-adapter.js';

const ignore = (): void => undefined;

/** graphql-transport-ws, spoken by graphql-ws. */
export const graphqlWsProtocol: Protocol = {
  async load(platform) {
    const openSocket = await platform.loadWebSocket();
    return (target, listener) => new GraphqlWsWire(openSocket, target, listener);
  },
};

/** One graphql-ws client, for one socket. */
class GraphqlWsWire implements Wire {
  readonly #socket: SocketAdapter;
  readonly #client: Client;
  readonly #listener: WireListener;
  readonly #sinks = new Map<string, WireSink>();
  /** That of the operation which is being handed to the library. */
  #startingId = '';

  constructor(openSocket: OpenSocket, target: WireTarget, listener: WireListener) {
    this.#listener = listener;
    this.#socket = new SocketAdapter(openSocket, target, {
      isRunning: (id) => this.#sinks.has(id),
      result: ({ id, payload }) => this.#sinks.get(id)?.next(payload),
      heard: () => listener.heard(),
      strayFrame: (event) => listener.strayFrame(event),
      ended: (event) => {
        this.#dispose();
        listener.ended(event);
      },
    });
    this.#client = createClient({
      url: target.url,
      connectionParams: target.params,
      webSocketImpl: this.#socket.asClass(),
      lazy: false,
      retryAttempts: 0,
      disablePong: true,
      // Whatever it gives up on, it also closes the adapter for.
      onNonLazyError: ignore,
      generateID: () => this.#startingId,
      // It is shown each whole message as that leaves: the one place to use the client's own JSON.
      jsonMessageReplacer: (_key: string, message: Message) => this.#write(message),
      on: {
        connected: (_socket, payload) => listener.accepted(payload),
        // A sink would hear of a completion several ticks late, after what the server did next.
        message: (message) => this.#receive(message),
      },
    });
  }

  start(id: string, parameters: Variables, sink: WireSink): () => void {
    this.#sinks.set(id, sink);
    this.#startingId = id;
    // The parameters are those of `requestParameters`.
    const unsubscribe = this.#client.subscribe(parameters as unknown as SubscribePayload, {
      next: ignore,
      complete: ignore,
      error: (error) => {
        // The server's errors come as a list, and have been dealt with.
        if (error instanceof Error && this.#sinks.get(id) === sink) this.#finish(id, notWritten(error));
      },
    });
    return () => {
      if (this.#sinks.get(id) !== sink) return;
      this.#sinks.delete(id);
      unsubscribe();
    };
  }

  ping(payload: Variables | undefined): void {
    this.#socket.write({ type: MessageType.Ping, payload });
  }

  close(code: number): void {
    this.#socket.hangUp(code);
    this.#dispose();
  }

  #write(message: Message): void {
    const hasLeft = this.#socket.write(message);
    if (hasLeft && message.type === MessageType.Subscribe) this.#sinks.get(message.id)?.sent();
  }

  /** `readFrame` has put the errors in order. */
  #receive(message: Message): void {
    if (message.type === MessageType.Error) this.#finish(message.id, { errors: message.payload });
    else if (message.type === MessageType.Complete) this.#finish(message.id);
    else if (message.type === MessageType.Pong) this.#listener.ponged(message.payload);
    else if (message.type === MessageType.Ping) {
      this.#socket.write({ type: MessageType.Pong, payload: this.#listener.pinged(message.payload) });
    }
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
