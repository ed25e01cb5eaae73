import { GRAPHQL_TRANSPORT_WS_PROTOCOL, MessageType, type Message } from 'graphql-ws/client';
import { CloseCode, closeEvent, type SocketCloseEvent, type WebSocketClass } from '../socket-types.js';
import { LEGACY_SERVER, readFrame } from './read-frame.js';

const READY_STATES = { CONNECTING: 0, OPEN: 1, CLOSING: 2, CLOSED: 3 };

export interface SocketListener {
  heard(): void;
  sent(text: string): void;
  /** Called once, and not after `hangUp`. */
  ended(event: SocketCloseEvent): void;
}

/**
 * The socket as graphql-ws sees it. The real one stays in our hands, because the library cannot close it before the
 * acknowledgement, and refuses frames that servers really send.
 *
 * The library is never told of the socket's end: after code 1000 it would reconnect at once, whatever its options.
 */
export class SocketAdapter {
  // Set by graphql-ws. It takes a parsed message as readily as text, so no frame is parsed twice.
  onopen?: () => void;
  onmessage?: ((event: { data: Message }) => void) | null;
  #phase: 'handshake' | 'acknowledged' | 'closed' = 'handshake';
  readonly #socket: WebSocket & { terminate?: () => void };
  readonly #listener: SocketListener;

  constructor(Socket: WebSocketClass, url: string, listener: SocketListener) {
    this.#listener = listener;
    // `WebSocketClass` is loose so that any library's class fits. All have the standard interface.
    this.#socket = new Socket(url, GRAPHQL_TRANSPORT_WS_PROTOCOL) as WebSocket;
    // The handlers stay after a close: `ws` throws an error that nobody listens for.
    this.#socket.onopen = () => this.onopen?.();
    this.#socket.onmessage = ({ data }) => this.#receive(String(data));
    this.#socket.onerror = (event) => this.#end(failureOf(event));
    this.#socket.onclose = (event) => this.#closedByServer(event);
  }

  /** A stand-in for a WebSocket class, whose one instance is this adapter. */
  asClass(): unknown {
    const instance = (): this => this;
    return Object.assign(function () {
      return instance();
    }, READY_STATES);
  }

  get readyState(): number {
    return this.#phase === 'closed' ? READY_STATES.CLOSED : this.#socket.readyState;
  }

  send(text: string): void {
    if (this.readyState !== READY_STATES.OPEN) return;
    this.#listener.sent(text);
    this.#socket.send(text);
  }

  /** graphql-ws gives up on the connection. */
  close(code: number, reason: string): void {
    this.#end(closeEvent(code, reason, { cause: new Error(reason) }));
  }

  /** Closes the real socket, and tells nobody. */
  hangUp(code: number): void {
    if (this.#phase === 'closed') return;
    this.#phase = 'closed';
    // Clients may send only 1000 and codes of their application.
    this.#socket.close(code > 4000 ? code : CloseCode.normal);
    // `ws` would wait 30 s for a dead peer's answer, and keep the process alive meanwhile.
    this.#socket.terminate?.();
  }

  #receive(text: string): void {
    if (this.#phase === 'closed') return;
    const reading = readFrame(text);
    if (reading.is === 'end') {
      this.#end(reading.event);
      return;
    }
    this.#listener.heard();
    if (reading.is === 'stray') return;

    const { message } = reading;
    if (this.#phase === 'handshake') {
      // No operation has started yet that this could be about.
      if ('id' in message) return;
      if (message.type === MessageType.ConnectionAck) this.#phase = 'acknowledged';
    }
    this.onmessage?.({ data: message });
  }

  #closedByServer({ code, reason, wasClean }: CloseEvent): void {
    // A legacy server answers our subprotocol with a bare protocol error.
    const looksLegacy = !reason && code === CloseCode.protocolError && this.#phase === 'handshake';
    this.#end({ code, reason: looksLegacy ? LEGACY_SERVER : reason || '', wasClean });
  }

  #end(event: SocketCloseEvent): void {
    if (this.#phase === 'closed') return;
    this.hangUp(event.code);
    this.#listener.ended(event);
  }
}

/** A browser's error event says nothing. That of `ws` has the error and its message. */
function failureOf(event: Event): SocketCloseEvent {
  const { error = event, message = '' } = event as { error?: unknown; message?: string };
  return /subprotocol/i.test(message)
    ? closeEvent(CloseCode.wrongProtocol, LEGACY_SERVER, { cause: error })
    : closeEvent(CloseCode.failed, 'The connection failed.', { cause: error });
}
