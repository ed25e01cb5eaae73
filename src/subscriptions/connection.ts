import type { Variables } from '../operation/document.js';
import { guard } from '../runtime/guard.js';
import { isJsonObject } from '../runtime/json.js';
import { startPatientTimer } from '../runtime/patient-timer.js';
import type { ClientContext } from './context.js';
import { callHook } from './hooks.js';
import { toSocketUrl } from './host.js';
import { OperationIds } from './operation-ids.js';
import type { SocketSettings } from './options.js';
import type { Wire } from './protocol.js';
import { RunningOperation, type OperationHost, type Sink } from './running-operation.js';
import { SocketTicket } from './socket-ticket.js';
import { CloseCode, closeEvent, type SocketCloseEvent } from './socket-types.js';

export interface ConnectionListener {
  /** Operations can start, though the server has not accepted the connection yet. */
  readyUnproven(): void;
  accepted(ackPayload: Variables | undefined): void;
  /** Called at most once, and never after `close()`. */
  lost(event: SocketCloseEvent): void;
}

type State =
  /** Asking for the URL and the parameters. */
  | { readonly phase: 'preparing' }
  | { readonly phase: 'handshake' | 'open'; readonly wire: Wire }
  /** An operation was refused as expired. Nothing new starts, and mutations in flight get to hear whether they ran. */
  | { readonly phase: 'draining'; readonly wire: Wire; readonly expiry: SocketCloseEvent }
  | { readonly phase: 'closed' };

/** One attempt to connect, from its handshake to its end, with the deadlines on the way. It never retries. */
export class Connection {
  readonly ticket: SocketTicket;
  /** Whether the server has answered an operation, which shows that it took the credentials. */
  hasServed = false;
  #state: State = { phase: 'preparing' };
  /** The deadline limits the handshake, and later the drain. */
  #cancelDeadline?: () => void;
  readonly #mutationsInFlight = new Set<Sink>();
  readonly #context: ClientContext;
  readonly #listener: ConnectionListener;
  readonly #ids: OperationIds;
  readonly #host: OperationHost;

  constructor(context: ClientContext, listener: ConnectionListener) {
    this.ticket = new SocketTicket(context.machine, context.hooks);
    this.#context = context;
    this.#listener = listener;
    this.#ids = new OperationIds(context.settings.generateID);
    this.#host = {
      context,
      ticket: this.ticket,
      isClosed: () => this.#isClosed(),
      served: () => {
        this.hasServed = true;
      },
      stopped: (id, sink) => this.#operationStopped(id, sink),
      refused: (expiry, fate) => {
        if (fate === 'replace') this.#drain(expiry);
        this.#endIfDrained();
      },
    };
    this.#giveUpLater(closeEvent(CloseCode.timedOut, 'The connection timed out.'));
    this.#open().catch((cause: unknown) => {
      this.#lose(closeEvent(CloseCode.failed, 'The connection failed.', { cause }));
    });
  }

  /** Starts an operation and returns a function that stops it, or `undefined` if the socket is on its way out. */
  start(parameters: Variables, sink: Sink): (() => void) | undefined {
    const state = this.#state;
    if (state.phase !== 'open') return undefined;
    const id = this.#ids.take(parameters);
    if (sink.isMutation) this.#mutationsInFlight.add(sink);
    const operation = new RunningOperation(id, sink, this.#host);
    operation.start(state.wire, parameters);
    return () => operation.stop();
  }

  close(code: number = CloseCode.normal): void {
    const wire = this.#wire;
    this.#state = { phase: 'closed' };
    this.#cancelDeadline?.();
    this.#context.keepAlive.stop();
    wire?.close(code);
  }

  get #wire(): Wire | undefined {
    return 'wire' in this.#state ? this.#state.wire : undefined;
  }

  #isClosed(): boolean {
    return this.#state.phase === 'closed';
  }

  async #open(): Promise<void> {
    const { settings, protocol, platform, json, keepAlive, problems } = this.#context;
    // This takes a tick at least, so no hook runs before the owner knows of this connection.
    const openWire = await protocol.load(platform);
    if (this.#isClosed()) return;
    const { host } = settings;
    const url = toSocketUrl(typeof host === 'function' ? await host() : host);
    const params = await this.ticket.readParams();
    if (this.#isClosed()) return;

    const wire = openWire(
      { url, params, json, silenceMs: silenceThatMeansDeath(settings) },
      {
        readyUnproven: () => {
          this.#state = { phase: 'open', wire };
          this.#listener.readyUnproven();
        },
        accepted: (payload) => this.#accepted(wire, payload),
        heard: () => keepAlive.heard(),
        pinged: (payload) => {
          const answer = guard('onPing', () => settings.onPing?.(payload));
          return isJsonObject(answer) ? answer : payload;
        },
        ponged: (payload) => {
          keepAlive.ponged();
          guard('onPong', () => settings.onPong?.(payload));
        },
        strayFrame: (event) => problems.tell(event),
        ended: (event) => this.#lose(event),
      },
    );
    this.#state = { phase: 'handshake', wire };
  }

  #accepted(wire: Wire, ackPayload: Variables | undefined): void {
    this.#state = { phase: 'open', wire };
    this.#cancelDeadline?.();
    if (wire.ping) this.#startPinging(wire);
    this.#listener.accepted(ackPayload);
  }

  #startPinging(wire: Wire): void {
    const { keepAlive, hooks, settings } = this.#context;
    keepAlive.start({
      ping: () => guard('Pinging', () => wire.ping?.(guard('pingPayload', () => settings.pingPayload?.()))),
      measured: (latencyMs) => callHook(hooks, 'latencyMeasured', latencyMs),
      fellSilent: () => this.#lose(closeEvent(CloseCode.timedOut, 'The ping timed out.')),
    });
  }

  #operationStopped(id: string, sink: Sink): void {
    this.#ids.release(id);
    this.#mutationsInFlight.delete(sink);
    // A tick later, so that the caller is not told of a lost socket in the middle of its own work.
    if (this.#state.phase === 'draining') void Promise.resolve().then(() => this.#endIfDrained());
  }

  #drain(expiry: SocketCloseEvent): void {
    if (this.#state.phase !== 'open') return;
    this.#state = { phase: 'draining', wire: this.#state.wire, expiry };
    this.#context.keepAlive.stop();
    this.#giveUpLater(expiry);
  }

  #endIfDrained(): void {
    if (this.#state.phase === 'draining' && this.#mutationsInFlight.size === 0) this.#lose(this.#state.expiry);
  }

  #giveUpLater(event: SocketCloseEvent): void {
    this.#cancelDeadline = startPatientTimer(() => this.#lose(event), this.#context.settings.connectTimeoutMs);
  }

  #lose(event: SocketCloseEvent): void {
    const state = this.#state;
    if (state.phase === 'closed') return;
    this.close(event.code);
    // However a draining socket ends, the expiry is what has to be dealt with.
    this.#listener.lost(state.phase === 'draining' ? state.expiry : event);
  }
}

/** As long as a ping and the wait for its pong would take. If either is turned off, so is this. */
function silenceThatMeansDeath({ keepAliveMs, pongTimeoutMs }: SocketSettings): number {
  return keepAliveMs > 0 && pongTimeoutMs > 0 ? keepAliveMs + pongTimeoutMs : 0;
}
