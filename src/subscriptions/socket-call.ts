import type { RefreshMachine } from '../auth/refresh-machine.js';
import { decideReplay, isFinal, type Refusal } from '../auth/replay-rule.js';
import { NetworkError } from '../errors/network-error.js';
import { createHeaders } from '../http/create-headers.js';
import { describe } from '../operation/document.js';
import { nothingRan } from '../operation/nothing-ran.js';
import { requestParameters, type Operation, type OperationResponse, type PartFeed } from '../operation/operation.js';
import type { Connection } from './connection.js';
import type { Result } from './protocol.js';
import type { Sink, SocketFate } from './running-operation.js';
import type { SocketTicket } from './socket-ticket.js';

export interface SocketCallListener {
  /** Only the first counts. */
  answered(outcome: OperationResponse | Promise<OperationResponse> | Error): void;
  /** The call needs the socket no more. For a reply in parts, that is later than its answer. */
  ended(): void;
}

type State =
  /** For a connection, or for the next one after a refusal. */
  | { readonly phase: 'waiting' }
  /** Handed to a connection. Only once it is `sent` may the server have run it. */
  | { readonly phase: 'starting' | 'sent'; readonly stop: () => void }
  /** The first part of its reply has come, and others follow. */
  | { readonly phase: 'in-parts'; readonly stop: () => void; readonly feed: PartFeed<object> }
  | { readonly phase: 'ended' };

/** One query or mutation that waits for the socket, or for its answer on it. */
export class SocketCall implements Sink {
  readonly isMutation: boolean;
  #state: State = { phase: 'waiting' };
  #timesCutOff = 0;
  readonly #refusals: Refusal[] = [];
  readonly #operation: Operation;
  readonly #machine: RefreshMachine;
  readonly #listener: SocketCallListener;

  constructor(operation: Operation, machine: RefreshMachine, listener: SocketCallListener) {
    this.isMutation = operation.document.kind !== 'query';
    this.#operation = operation;
    this.#machine = machine;
    this.#listener = listener;
  }

  get isUnderWay(): boolean {
    return this.#state.phase === 'in-parts';
  }

  startOn(connection: Connection): void {
    if (this.#state.phase !== 'waiting') return;
    const stop = connection.start(requestParameters(this.#operation), this);
    if (stop) this.#state = { phase: 'starting', stop };
  }

  /** A query that was cut off is sent once more. A mutation never is. */
  connectionGone(): void {
    if (this.#state.phase === 'in-parts') {
      this.#state = { ...this.#state, stop: () => undefined };
      this.fail('lost its socket before the last part of its reply');
      return;
    }
    const wasCutOff = this.#state.phase === 'sent';
    this.#state = { phase: 'waiting' };
    if (!wasCutOff) return;
    // Sockets opened during a refresh have the old credentials, and are lost through no fault of this call.
    if (!this.#machine.isRefreshing) this.#timesCutOff++;
    if (this.isMutation || this.#timesCutOff > 1) this.fail('lost its socket, and may have run');
  }

  sent(): void {
    if (this.#state.phase === 'starting') this.#state = { phase: 'sent', stop: this.#state.stop };
  }

  next(result: Result): void {
    if (this.#state.phase === 'in-parts') this.#state.feed.push(result);
    else if (result.data === undefined && !result.errors) this.finished();
    else if (result.hasNext) this.#beginParts(result);
    else this.settle(result);
  }

  finished(rejection?: Result): void {
    if (rejection) this.settle(rejection);
    else this.fail(this.isUnderWay ? 'was ended before the last part of its reply' : 'got no result from the server');
  }

  lost(): void {
    this.fail('lost its connection, and may have run');
  }

  refused(result: Result, ticket: SocketTicket): SocketFate {
    this.#state = { phase: 'waiting' };
    const resendIsSafe = !this.isMutation || nothingRan(this.#operation.document, result);
    const refusal = { ticket, refusedInGeneration: this.#machine.history.generation, resendIsSafe };
    const verdict = decideReplay(this.#machine, refusal, this.#refusals);
    this.#refusals.push(refusal);
    // Replacing the socket is what starts the refresh (see `SocketRefresh`). So to replay and
    // to wait come to the same here: the call goes out on the next socket.
    if (verdict.action === 'fail') this.settle(verdict.failure ?? result);
    return isFinal(verdict) ? 'keep' : 'replace';
  }

  fail(problem: string): void {
    this.settle(new NetworkError(`The ${describe(this.#operation.document)} ${problem}.`));
  }

  settle(outcome: Result | Error): void {
    const state = this.#state;
    if (state.phase !== 'in-parts') this.#listener.answered(outcome instanceof Error ? outcome : toResponse(outcome));
    else if (outcome instanceof Error) state.feed.end(outcome);
    else state.feed.push({ ...outcome, hasNext: false });
    this.#end();
  }

  #beginParts(first: Result): void {
    const [operation, state] = [this.#operation, this.#state];
    if (!operation.partReader || !('stop' in state)) {
      this.settle(first);
      return;
    }
    const hangUp = (): void => this.#end();
    const feed = operation.partReader.openMessages({ operation, status: 200, headers: createHeaders(), hangUp });
    this.#state = { phase: 'in-parts', stop: state.stop, feed };
    this.#listener.answered(feed.response);
    feed.push(first);
  }

  #end(): void {
    const state = this.#state;
    if (state.phase === 'ended') return;
    this.#state = { phase: 'ended' };
    if (state.phase !== 'waiting') state.stop();
    this.#listener.ended();
  }
}

/** Without `incremental()`, a first part is all that the caller gets. */
function toResponse(result: Result): OperationResponse {
  const response = { ...result, status: 200, headers: createHeaders() };
  return result.hasNext ? { ...response, incomplete: true } : response;
}
