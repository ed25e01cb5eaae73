import { GRAPHQL_TRANSPORT_WS_PROTOCOL, MessageType, type Message, type NextMessage } from 'graphql-ws/client';
import type { Timer } from '../../runtime/timer.js';
import type { WireListener, WireTarget } from '../protocol.js';
import { CloseCode, closeEvent, type SocketCloseEvent } from '../socket-types.js';
import { hangUp, listenTo, type OpenSocket, type Socket } from '../web-socket.js';
import { earlyError, LEGACY_SERVER, readFrame } from './read-frame.js';

const READY_STATES = { CONNECTING: 0, OPEN: 1, CLOSING: 2, CLOSED: 3 };

/** How long a server that has sent a legacy frame gets to answer a ping, and so show that it is no legacy server. */
const PROOF_TIMEOUT_MS = 3000;

const NO_SUBPROTOCOL =
  'The server accepted the socket without naming the graphql-transport-ws subprotocol. Check the URL, and that no proxy drops the Sec-WebSocket-Protocol header.';

/** `confirmed`: the server has sent a frame that the legacy protocol does not have. */
type Phase = 'handshake' | 'acknowledged' | 'confirmed' | 'closed';

interface SocketListener extends Pick<WireListener, 'heard' | 'strayFrame' | 'ended'> {
  isRunning(id: string): boolean;
  result(message: NextMessage): void;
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
  #phase: Phase = 'handshake';
  #proofTimer: Timer;
  readonly #socket: Socket;
  readonly #json: WireTarget['json'];
  readonly #listener: SocketListener;

  constructor(openSocket: OpenSocket, { url, json }: WireTarget, listener: SocketListener) {
    this.#json = json;
    this.#listener = listener;
    this.#socket = openSocket(url, GRAPHQL_TRANSPORT_WS_PROTOCOL);
    listenTo(this.#socket, {
      opened: () => this.onopen?.(),
      received: (data) => this.#receive(data),
      heard: () => this.#heard(),
      failed: (message, cause) => this.#end(failureOf(message, cause)),
      closed: (event) => this.#closedByServer(event),
    });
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

  /** Returns whether the message has left. Throws if it cannot be written as JSON. */
  write(message: Message): boolean {
    if (this.readyState !== READY_STATES.OPEN) return false;
    this.#socket.send(this.#json.stringify(message));
    return true;
  }

  send(): void {
    // graphql-ws calls this with its own text of a message that has already gone through `write`.
  }

  /** graphql-ws gives up on the connection. */
  close(code: number, reason: string): void {
    this.#end(closeEvent(code, reason, { cause: new Error(reason) }));
  }

  /** Closes the real socket, and tells nobody. */
  hangUp(code: number): void {
    if (this.#phase === 'closed') return;
    this.#phase = 'closed';
    clearTimeout(this.#proofTimer);
    hangUp(this.#socket, code);
  }

  #heard(): void {
    if (this.#phase !== 'closed') this.#listener.heard();
  }

  #receive(data: string | ArrayBuffer): void {
    if (this.#phase === 'closed') return;
    this.#listener.heard();
    const reading = readFrame(data, this.#json);
    if (reading.is === 'message') this.#pass(reading.message);
    else if (reading.is === 'keep-alive') this.#askForProof();
    else if (reading.is === 'stray') this.#listener.strayFrame(reading.event);
    else this.#end(reading.event);
  }

  #pass(message: Message): void {
    if (this.#phase === 'handshake') {
      if (message.type === MessageType.ConnectionAck) this.#phase = 'acknowledged';
      else if (message.type === MessageType.Error) this.#listener.strayFrame(earlyError(message));
    } else if (this.#phase === 'acknowledged' && isUnknownToLegacyServers(message)) {
      this.#phase = 'confirmed';
      clearTimeout(this.#proofTimer);
    }
    // The library keeps no state for a result. It would only check it again and hand it back, at a fifth of its cost.
    if (message.type === MessageType.Next) this.#listener.result(message);
    // It would count a second end of one operation, and close the socket for having no users left.
    else if (!('id' in message) || this.#listener.isRunning(message.id)) this.onmessage?.({ data: message });
  }

  /** A legacy server that ignores our frames would otherwise look alive for ever, and deliver nothing. */
  #askForProof(): void {
    if (this.#phase !== 'acknowledged' || this.#proofTimer !== undefined) return;
    this.#proofTimer = setTimeout(
      () => this.#end(closeEvent(CloseCode.wrongProtocol, LEGACY_SERVER)),
      PROOF_TIMEOUT_MS,
    );
    this.write({ type: MessageType.Ping });
  }

  #closedByServer(event: SocketCloseEvent): void {
    // A legacy server echoes our subprotocol, and then answers with a bare protocol error.
    const isBareRefusal = !event.reason && event.code === CloseCode.protocolError && this.#phase === 'handshake';
    const reason = this.#socket.protocol === '' ? NO_SUBPROTOCOL : LEGACY_SERVER;
    this.#end(isBareRefusal ? { ...event, reason } : event);
  }

  #end(event: SocketCloseEvent): void {
    if (this.#phase === 'closed') return;
    this.hangUp(event.code);
    this.#listener.ended(event);
  }
}

function isUnknownToLegacyServers({ type }: Message): boolean {
  return type === MessageType.Next || type === MessageType.Ping || type === MessageType.Pong;
}

function failureOf(message: string, cause: unknown): SocketCloseEvent {
  if (!/subprotocol/i.test(message)) return closeEvent(CloseCode.failed, 'The connection failed.', { cause });
  const reason = /no subprotocol/i.test(message) ? NO_SUBPROTOCOL : LEGACY_SERVER;
  return closeEvent(CloseCode.wrongProtocol, reason, { cause });
}
