import type { Variables } from '../operation/document.js';
import { guard } from '../runtime/guard.js';
import { isJsonObject } from '../runtime/json.js';
import { startPatientTimer } from '../runtime/patient-timer.js';
import type { ClientContext } from './context.js';
import { callHook } from './hooks.js';
import { toSocketUrl } from './host.js';
import { OperationIds } from './operation-ids.js';
import type { Result, Wire, WireSink } from './protocol.js';
import { SocketTicket } from './socket-ticket.js';
import { CloseCode, closeEvent, isLastingRefusal, type SocketCloseEvent } from './socket-types.js';

/** A socket is kept if its operation was refused for a reason that new credentials did not cure. */
export type SocketFate = 'replace' | 'keep';

/** Follows one operation on a connection. */
export interface Sink extends WireSink {
  /** A mutation's answer is worth waiting for before an expired socket is replaced. */
  readonly isMutation?: boolean;
  /** Part of its answer has been delivered, so it is too late to send it again with new credentials. */
  readonly isUnderWay?: boolean;
  /** The result says that the credentials have expired. The operation is over. */
  refused(result: Result, ticket: SocketTicket): SocketFate;
}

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

  constructor(context: ClientContext, listener: ConnectionListener) {
    this.ticket = new SocketTicket(context.machine, context.hooks);
    this.#context = context;
    this.#listener = listener;
    this.#ids = new OperationIds(context.settings.generateID);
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

    let isStopped = false;
    const stop = (): void => {
      if (isStopped) return;
      isStopped = true;
      stopOnWire();
      this.#ids.release(id);
      this.#mutationsInFlight.delete(sink);
      // A tick later, so that the caller is not told of a lost socket in the middle of its own work.
      if (this.#state.phase === 'draining') void Promise.resolve().then(() => this.#endIfDrained());
    };
    /** Returns whether the result has been dealt with here, so that the sink is not to get it. */
    const interceptExpiry = (result: Result | undefined, event = eventFor(result)): boolean => {
      if (!result || !event || sink.isUnderWay) return false;
      const isExpiry = callHook(this.#context.hooks, 'isTokenExpired', event);
      if (this.#isClosed()) return true;
      if (!isExpiry) return false;
      stop();
      if (sink.refused(result, this.ticket) === 'replace') this.#drain(event);
      this.#endIfDrained();
      return true;
    };
    const stopOnWire = state.wire.start(id, parameters, {
      sent: () => sink.sent(),
      next: (result) => {
        if (interceptExpiry(result)) return;
        this.hasServed = true;
        sink.next(result);
      },
      finished: (rejection) => {
        if (interceptExpiry(rejection)) return;
        stop();
        sink.finished(rejection);
      },
      lost: (event) => {
        const rejection = { errors: event.errors ?? [{ message: event.reason }] };
        if (interceptExpiry(rejection, event)) return;
        const isRejected = isLastingRefusal(event);
        if (!isRejected) this.#context.problems.tell(event);
        // A hook may have stopped the operation, or the whole connection.
        if (isStopped || this.#isClosed()) return;
        stop();
        if (isRejected) sink.finished(rejection);
        else sink.lost(event);
      },
    });
    return stop;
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
      {
        url,
        params,
        json,
        silenceMs:
          settings.keepAliveMs > 0 && settings.pongTimeoutMs > 0 ? settings.keepAliveMs + settings.pongTimeoutMs : 0,
      },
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

/** Some servers keep an expired socket open, and fail its operations instead. So their errors are put to `isTokenExpired`. */
function eventFor(result: Result | undefined): SocketCloseEvent | undefined {
  const first = result?.errors?.[0];
  return first ? closeEvent(CloseCode.errorsOnOperation, first.message, { errors: result.errors }) : undefined;
}
