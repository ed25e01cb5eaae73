import { GRAPHQL_TRANSPORT_WS_PROTOCOL } from 'graphql-ws/client';
import { checkOption } from '../runtime/check-options.js';
import { checkUrl } from '../runtime/check-url.js';
import type { SocketTicket } from './socket-ticket.js';
import { report } from '../runtime/guard.js';
import type { Variables } from '../operation/document.js';
import { startTimer, type Timer } from '../runtime/timer.js';
import { callHook, type Hooks } from './hooks.js';
import type { SubscriptionClientOptions } from './options.js';
import { LEGACY_SERVER, readFrame, readResult, type Frame, type Result } from './read-frame.js';
import { closeEvent, type SocketCloseEvent, type WebSocketClass } from './socket-types.js';

/** Receives one operation's frames. */
export interface Sink {
  /** A mutation's answer is worth waiting for before the socket is replaced. */
  readonly mutation?: boolean;
  /** `done` says that the operation is over, by completion or rejection. */
  receive(result: Result | undefined, done: boolean): void;
  /** The result says that the token has expired. The socket is about to be replaced. */
  expired?(result: Result, ticket: SocketTicket): void;
}

export interface ConnectionSettings extends SubscriptionClientOptions {
  loadWebSocket?: () => Promise<WebSocketClass>;
}

type OnAcknowledged = (connection: Connection) => void;
/** Called at most once, and never after `close()`. */
type OnLost = (event: SocketCloseEvent, connection: Connection) => void;

export function checkHost(host: string | URL): string {
  const base = (globalThis as { location?: Location }).location?.href;
  const url = checkUrl(host, {
    subject: "The socket's host",
    schemes: ['http', 'https', 'ws', 'wss'],
    allowsRelative: Boolean(base),
  });
  return (base ? new URL(url, base).href : url).replace(/^http/i, 'ws');
}

/** One socket, from its handshake to its end, speaking graphql-transport-ws. It never retries. */
export class Connection {
  readonly ticket: SocketTicket;
  /** Present once an operation's errors have shown that the token expired. */
  expiry?: SocketCloseEvent;
  #phase: 'opening' | 'open' | 'draining' | 'closed' = 'opening';
  #socket?: WebSocket & { terminate?: () => void };
  /** The deadline of the handshake, of the pong or of the drain, or else the next ping. */
  #timer: Timer;
  #pingedAt?: number;
  #heard = false;
  #lastId = 0;
  readonly #sinks = new Map<string, Sink>();
  readonly #settings: ConnectionSettings;
  readonly #hooks: Hooks;
  readonly #onAcknowledged: OnAcknowledged;
  readonly #onLost: OnLost;

  constructor(
    settings: ConnectionSettings,
    hooks: Hooks,
    ticket: SocketTicket,
    onAcknowledged: OnAcknowledged,
    onLost: OnLost,
  ) {
    this.ticket = ticket;
    this.#settings = settings;
    this.#hooks = hooks;
    this.#onAcknowledged = onAcknowledged;
    this.#onLost = onLost;
    this.#giveUpLater(closeEvent(4504, 'The connection timed out.'));
    this.#open().catch((cause: unknown) => {
      if (!hooks.onSocketConnectionError) report('Connecting', cause);
      this.#fail(1006, 'The connection failed.', cause);
    });
  }

  /** Starts an operation and returns a function that stops it, or `undefined` if the socket is on its way out. */
  start(payload: Variables, sink: Sink): (() => void) | undefined {
    const id = String(++this.#lastId);
    if (this.#phase !== 'open' || !this.#send({ id, type: 'subscribe', payload })) return undefined;
    this.#sinks.set(id, sink);
    return () => {
      if (this.#sinks.delete(id)) this.#send({ id, type: 'complete' });
      // A tick later, so that the caller is not told of a lost socket in the middle of its own work.
      if (this.expiry) void Promise.resolve().then(this.#endIfDrained);
    };
  }

  close(code = 1000): void {
    this.#phase = 'closed';
    clearTimeout(this.#timer);
    const socket = this.#socket;
    this.#socket = undefined;
    socket?.close(code);
    // `ws` would wait 30 s for a dead peer's answer, and keep the process alive meanwhile.
    socket?.terminate?.();
  }

  async #open(): Promise<void> {
    const { host, wsImpl, loadWebSocket } = this.#settings;
    // A tick later, so that no hook runs before the owner knows of this connection.
    const Socket = await Promise.resolve(wsImpl ?? globalThis.WebSocket ?? loadWebSocket?.());
    checkOption(Socket, 'wsImpl', 'a WebSocket class');
    if (this.#isClosed()) return;
    const url = checkHost(typeof host === 'function' ? await host() : host);
    const payload = await this.ticket.readParams();
    if (this.#isClosed()) return;

    // The handlers stay after `close()`: `ws` throws an error that nobody listens for.
    const socket = (this.#socket = new Socket(url, GRAPHQL_TRANSPORT_WS_PROTOCOL) as WebSocket);
    socket.onopen = () => this.#send({ type: 'connection_init', payload });
    socket.onmessage = ({ data }) => {
      if (!this.#isClosed()) this.#read(String(data));
    };
    socket.onerror = (event) => {
      const { error = event, message = '' } = event as { error?: unknown; message?: string };
      if (/subprotocol/i.test(message)) this.#fail(4406, LEGACY_SERVER, error);
      else this.#fail(1006, 'The connection failed.', error);
    };
    socket.onclose = ({ code, reason, wasClean }) => {
      // A legacy server answers our subprotocol with a bare protocol error.
      this.#lose({
        code,
        reason: reason || (code === 1002 && this.#phase === 'opening' ? LEGACY_SERVER : ''),
        wasClean,
      });
    };
  }

  #read(text: string): void {
    const frame = readFrame(text);
    if ('code' in frame) {
      this.#lose(frame);
      return;
    }

    this.#heard = true;
    const { type, id, payload } = frame;
    if (type === 'ping') this.#send({ type: 'pong', payload });
    else if (type === 'pong' && this.#pingedAt !== undefined && this.#phase === 'open') {
      const latency = performance.now() - this.#pingedAt;
      this.#pingLater();
      callHook(this.#hooks, 'latencyMeasured', latency);
    } else if (type === 'connection_ack' && this.#phase === 'opening') {
      this.#phase = 'open';
      this.#pingLater();
      this.#onAcknowledged(this);
    } else if (id) this.#deliver(id, readResult(frame), type !== 'next');
  }

  #deliver(id: string, result: Result | undefined, done: boolean): void {
    const sink = this.#sinks.get(id);
    if (!sink) return;
    const errors = result?.errors;
    const event = errors?.[0] && closeEvent(0, errors[0].message, { errors });
    const expired = event && callHook(this.#hooks, 'isTokenExpired', event);
    if (this.#isClosed()) return;

    if (done || expired) this.#sinks.delete(id);
    if (expired) {
      if (this.#phase === 'open') {
        this.#phase = 'draining';
        this.#giveUpLater((this.expiry = event));
      }
      sink.expired?.(result as Result, this.ticket);
    } else sink.receive(result, done);
    this.#endIfDrained();
  }

  /** Mutations in flight get to hear whether they ran before an expired socket goes. */
  readonly #endIfDrained = (): void => {
    if (this.expiry && ![...this.#sinks.values()].some(({ mutation }) => mutation)) this.#lose(this.expiry);
  };

  #pingLater(): void {
    this.#pingedAt = undefined;
    this.#schedule(this.#settings.keepAliveMs ?? 15_000, () => {
      this.#pingedAt = performance.now();
      this.#awaitPong();
      this.#send({ type: 'ping' });
    });
  }

  #awaitPong(): void {
    this.#heard = false;
    this.#schedule(this.#settings.pongTimeoutMs ?? 5000, () => {
      // On a busy socket the pong queues behind events, which prove just as well that the peer lives.
      if (this.#heard) this.#awaitPong();
      else this.#lose(closeEvent(4504, 'The ping timed out.'));
    });
  }

  #giveUpLater(event: SocketCloseEvent): void {
    this.#schedule(this.#settings.connectTimeoutMs ?? 10_000, () => {
      this.#lose(event);
    });
  }

  #schedule(ms: number, callback: () => void): void {
    clearTimeout(this.#timer);
    this.#timer = startTimer(callback, ms);
  }

  #send(message: Frame): boolean {
    const open = this.#socket?.readyState === 1;
    if (open) this.#socket?.send(JSON.stringify(message));
    return open;
  }

  #isClosed(): boolean {
    return this.#phase === 'closed';
  }

  #fail(code: number, reason: string, cause: unknown): void {
    this.#lose(closeEvent(code, reason, { cause }));
  }

  #lose(event: SocketCloseEvent): void {
    if (this.#isClosed()) return;
    // Clients may send only 1000 and codes from 3000 up.
    this.close(event.code > 4000 ? event.code : 1000);
    this.#onLost(this.expiry ?? event, this);
  }
}
