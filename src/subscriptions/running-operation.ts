import type { Variables } from '../operation/document.js';
import type { ClientContext } from './context.js';
import { callHook } from './hooks.js';
import type { Result, Wire, WireSink } from './protocol.js';
import type { SocketTicket } from './socket-ticket.js';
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

/** A connection, as its operations see it. */
export interface OperationHost {
  readonly context: ClientContext;
  readonly ticket: SocketTicket;
  isClosed(): boolean;
  /** The server has answered an operation, and not with an expiry. */
  served(): void;
  stopped(id: string, sink: Sink): void;
  /** An operation was refused as expired, and has been stopped. */
  refused(expiry: SocketCloseEvent, fate: SocketFate): void;
}

/** One operation on one connection. It stands between the wire and the sink, to catch the errors that mean an expiry. */
export class RunningOperation implements WireSink {
  /** Present until it is stopped. */
  #stopOnWire?: () => void;
  readonly #id: string;
  readonly #sink: Sink;
  readonly #host: OperationHost;

  constructor(id: string, sink: Sink, host: OperationHost) {
    this.#id = id;
    this.#sink = sink;
    this.#host = host;
  }

  start(wire: Wire, parameters: Variables): void {
    this.#stopOnWire = wire.start(this.#id, parameters, this);
  }

  stop(): void {
    const stopOnWire = this.#stopOnWire;
    if (!stopOnWire) return;
    this.#stopOnWire = undefined;
    stopOnWire();
    this.#host.stopped(this.#id, this.#sink);
  }

  sent(): void {
    this.#sink.sent();
  }

  next(result: Result): void {
    if (this.#interceptExpiry(result)) return;
    this.#host.served();
    this.#sink.next(result);
  }

  finished(rejection?: Result): void {
    if (rejection && this.#interceptExpiry(rejection)) return;
    this.stop();
    this.#sink.finished(rejection);
  }

  lost(event: SocketCloseEvent): void {
    const rejection = { errors: event.errors ?? [{ message: event.reason }] };
    if (this.#interceptExpiry(rejection, event)) return;
    const isRejected = isLastingRefusal(event);
    if (!isRejected) this.#host.context.problems.tell(event);
    // A hook may have stopped the operation, or the whole connection.
    if (!this.#stopOnWire || this.#host.isClosed()) return;
    this.stop();
    if (isRejected) this.#sink.finished(rejection);
    else this.#sink.lost(event);
  }

  /** Returns whether the result has been dealt with here, so that the sink is not to get it. */
  #interceptExpiry(result: Result, event = eventFor(result)): boolean {
    if (!event || this.#sink.isUnderWay) return false;
    const host = this.#host;
    const isExpiry = callHook(host.context.hooks, 'isTokenExpired', event);
    if (host.isClosed()) return true;
    if (!isExpiry) return false;
    this.stop();
    host.refused(event, this.#sink.refused(result, host.ticket));
    return true;
  }
}

/** Some servers keep an expired socket open, and fail its operations instead. So their errors are put to `isTokenExpired`. */
function eventFor({ errors }: Result): SocketCloseEvent | undefined {
  const first = errors?.[0];
  return first ? closeEvent(CloseCode.errorsOnOperation, first.message, { errors }) : undefined;
}
