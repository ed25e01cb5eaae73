import type { Variables } from '../operation/document.js';
import { now } from '../runtime/now.js';
import { STABLE_MS } from './backoff.js';
import type { Connection } from './connection.js';
import type { Result } from './protocol.js';
import type { Sink, SocketFate } from './running-operation.js';
import type { SocketTicket } from './socket-ticket.js';
import type { SocketCloseEvent } from './socket-types.js';

export interface Failure {
  readonly error: Error;
  /** What `restart` has said about it, once that has been asked. */
  answer?: { readonly restarts: boolean | undefined };
}

/** Hears what a `Sink` does, and of which run. */
export interface RunListener {
  runSent(): void;
  runAnswered(run: Run, result: Result): void;
  runFinished(run: Run, rejection: Result | undefined): void;
  runLostAlone(run: Run, event: SocketCloseEvent): void;
  runRefused(run: Run, result: Result, ticket: SocketTicket): SocketFate;
}

/** One time that a subscription is on the wire. */
export class Run implements Sink {
  readonly connection: Connection;
  /** As they were sent, which may be what `resume` gave. */
  readonly variables: Variables;
  hasAnswered = false;
  /** What it has shown of the subscription's health. Time that passes after a refusal does not undo it. */
  sign: 'none' | 'well' | 'refused' = 'none';
  /** Present while the last result was nothing but errors, which is how some servers say why they will complete. */
  lastFailure?: Failure;
  readonly #startedAt = now();
  readonly #listener: RunListener;

  constructor(connection: Connection, variables: Variables, listener: RunListener) {
    this.connection = connection;
    this.variables = variables;
    this.#listener = listener;
  }

  get hasLasted(): boolean {
    return now() - this.#startedAt >= STABLE_MS;
  }

  sent(): void {
    this.#listener.runSent();
  }

  next(result: Result): void {
    this.#listener.runAnswered(this, result);
  }

  finished(rejection?: Result): void {
    this.#listener.runFinished(this, rejection);
  }

  lost(event: SocketCloseEvent): void {
    this.#listener.runLostAlone(this, event);
  }

  refused(result: Result, ticket: SocketTicket): SocketFate {
    return this.#listener.runRefused(this, result, ticket);
  }
}
