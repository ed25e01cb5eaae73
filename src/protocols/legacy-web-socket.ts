import type { Variables } from '../operation/document.js';
import {
  errorsIn,
  isRecord,
  messageIn,
  notWritten,
  parseFrame,
  toResult,
  type Frame,
} from '../subscriptions/frame-parts.js';
import type {
  Result,
  SubscriptionProtocol,
  Wire,
  WireListener,
  WireSink,
  WireTarget,
} from '../subscriptions/protocol.js';
import { CloseCode, closeEvent, type SocketCloseEvent } from '../subscriptions/socket-types.js';
import { hangUp, listenTo, type OpenSocket, type Socket } from '../subscriptions/web-socket.js';

/** The legacy protocol goes by the name that the current one's library has. */
const SUBPROTOCOL = 'graphql-ws';
const PING_ID = 'graphql-keel-ping';
const CURRENT_SERVER = 'The server may not speak subscriptions-transport-ws. Try it without the protocol option.';

/**
 * The WebSocket protocol of subscriptions-transport-ws, for servers that have no other. A refused login reaches the
 * hooks as the code 4403.
 *
 * @example
 * ```ts
 * import { legacyWebSocket } from 'graphql-keel/protocols';
 *
 * const live = new Live({ host: wsUrl, protocol: legacyWebSocket() });
 * ```
 */
export function legacyWebSocket(): SubscriptionProtocol {
  return {
    name: 'legacyWebSocket',
    async load(platform) {
      const openSocket = await platform.loadWebSocket();
      return (target, listener) => new LegacyWire(openSocket, target, listener);
    },
  };
}

class LegacyWire implements Wire {
  #phase: 'handshake' | 'open' | 'closed' = 'handshake';
  readonly #sinks = new Map<string, WireSink>();
  readonly #socket: Socket;
  readonly #json: WireTarget['json'];
  readonly #listener: WireListener;

  constructor(openSocket: OpenSocket, { url, params = {}, json }: WireTarget, listener: WireListener) {
    const init = json.stringify({ type: 'connection_init', payload: params });
    this.#json = json;
    this.#listener = listener;
    this.#socket = openSocket(url, SUBPROTOCOL);
    listenTo(this.#socket, {
      opened: () => this.#sendText(init),
      received: (data) => this.#receive(data),
      heard: () => {
        if (this.#phase !== 'closed') listener.heard();
      },
      failed: (message, cause) =>
        this.#end(
          /subprotocol/i.test(message)
            ? closeEvent(CloseCode.wrongProtocol, CURRENT_SERVER, { cause })
            : closeEvent(CloseCode.failed, 'The connection failed.', { cause }),
        ),
      closed: (event) => this.#end(event),
    });
  }

  start(id: string, parameters: Variables, sink: WireSink): () => void {
    let wasSent = false;
    const isRunning = (): boolean => this.#sinks.get(id) === sink;
    this.#sinks.set(id, sink);
    // A tick later, so that the sink is not called before this has returned.
    void Promise.resolve().then(() => {
      if (!isRunning()) return;
      try {
        wasSent = this.#send({ id, type: 'start', payload: parameters });
      } catch (error) {
        this.#finish(id, notWritten(error as Error));
      }
      if (wasSent) sink.sent();
    });
    return () => {
      if (!isRunning()) return;
      this.#sinks.delete(id);
      if (wasSent) this.#send({ id, type: 'stop' });
    };
  }

  /** The protocol has no ping, so this asks the one query that every schema has. An error will do for an answer. */
  ping(): void {
    this.#send({ id: PING_ID, type: 'start', payload: { query: '{__typename}' } });
  }

  close(code: number): void {
    if (this.#phase === 'closed') return;
    this.#phase = 'closed';
    this.#sinks.clear();
    hangUp(this.#socket, code);
  }

  #send(frame: Frame): boolean {
    return this.#sendText(this.#json.stringify(frame));
  }

  #sendText(text: string): boolean {
    const isOpen = this.#phase !== 'closed' && this.#socket.readyState === 1;
    if (isOpen) this.#socket.send(text);
    return isOpen;
  }

  #receive(data: string | ArrayBuffer): void {
    if (this.#phase === 'closed') return;
    this.#listener.heard();
    let frame: Frame;
    try {
      frame = parseFrame(data, this.#json);
    } catch (cause) {
      this.#end(closeEvent(CloseCode.malformedFrame, 'The server sent a malformed frame.', { cause }));
      return;
    }
    const { type, id, payload } = frame;
    if (type === 'connection_ack') this.#acknowledged(payload);
    else if (type === 'connection_error') this.#end(refusalOf(payload));
    else if (id === PING_ID) this.#listener.ponged(undefined);
    else if (type !== 'ka') this.#receiveForOperation(frame);
  }

  #acknowledged(payload: unknown): void {
    if (this.#phase !== 'handshake') return;
    this.#phase = 'open';
    this.#listener.accepted(isRecord(payload) ? payload : undefined);
  }

  #receiveForOperation(frame: Frame): void {
    const { type, id, payload } = frame;
    if (typeof id === 'string' && type === 'data' && isRecord(payload)) this.#sinks.get(id)?.next(toResult(payload));
    else if (typeof id === 'string' && type === 'error') this.#finish(id, { errors: errorsIn(payload) });
    else if (typeof id === 'string' && type === 'complete') this.#finish(id);
    else {
      const reason = `The server sent a frame of type ${String(type)} that belongs to no operation.`;
      this.#listener.strayFrame(closeEvent(CloseCode.malformedFrame, reason, { cause: frame }));
    }
  }

  #finish(id: string, rejection?: Result): void {
    const sink = this.#sinks.get(id);
    this.#sinks.delete(id);
    sink?.finished(rejection);
  }

  #end(event: SocketCloseEvent): void {
    if (this.#phase === 'closed') return;
    this.close(event.code);
    this.#listener.ended(event);
  }
}

function refusalOf(payload: unknown): SocketCloseEvent {
  return closeEvent(CloseCode.forbidden, messageIn(payload), { cause: payload });
}
