import { MessageType, type Message, type SubscribePayload } from 'graphql-ws/client';
import type { Variables } from '../operation/document.js';
import type { Protocol, Result, Wire, WireListener, WireSink, WireTarget } from '../subscriptions/protocol.js';
import type { MockSocket } from './mock-socket.js';

/**
 * How a client talks to the mock server. graphql-ws sends an operation some ticks after it is started, and a test
 * must be able to `listen` on one line and `emit` on the next.
 */
export function directProtocol(openSocket: () => MockSocket): Protocol {
  return { load: () => Promise.resolve((target, listener) => new DirectWire(openSocket(), target, listener)) };
}

class DirectWire implements Wire {
  readonly #socket: MockSocket;
  readonly #listener: WireListener;
  readonly #sinks = new Map<string, WireSink>();
  readonly #json: WireTarget['json'];

  constructor(socket: MockSocket, { params, json }: WireTarget, listener: WireListener) {
    this.#socket = socket;
    this.#listener = listener;
    this.#json = json;
    socket.onopen = () => this.#send({ type: MessageType.ConnectionInit, payload: params });
    socket.onmessage = ({ data }) => this.#receive(json.parse(data) as Message);
    socket.onclose = (event) => {
      this.#sinks.clear();
      listener.ended(event);
    };
  }

  start(id: string, parameters: Variables, sink: WireSink): () => void {
    this.#sinks.set(id, sink);
    this.#send({ type: MessageType.Subscribe, id, payload: parameters as unknown as SubscribePayload });
    // Its starter expects to hear this only once `start` has returned.
    void Promise.resolve().then(() => this.#sinks.get(id)?.sent());
    return () => {
      if (this.#sinks.delete(id)) this.#send({ type: MessageType.Complete, id });
    };
  }

  ping(payload: Variables | undefined): void {
    this.#send({ type: MessageType.Ping, payload });
  }

  close(code: number): void {
    this.#sinks.clear();
    this.#socket.onclose = undefined;
    this.#socket.close(code);
  }

  #send(message: Message): void {
    this.#socket.send(this.#json.stringify(message));
  }

  #receive(message: Message): void {
    this.#listener.heard();
    if (message.type === MessageType.ConnectionAck) this.#listener.accepted(message.payload);
    else if (message.type === MessageType.Pong) this.#listener.ponged(message.payload);
    else if (message.type === MessageType.Next) this.#sinks.get(message.id)?.next(message.payload);
    else if (message.type === MessageType.Error) this.#finish(message.id, { errors: message.payload });
    else if (message.type === MessageType.Complete) this.#finish(message.id);
  }

  #finish(id: string, rejection?: Result): void {
    const sink = this.#sinks.get(id);
    this.#sinks.delete(id);
    sink?.finished(rejection);
  }
}
