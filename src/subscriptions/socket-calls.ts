import type { RefreshMachine } from '../auth/refresh-machine.js';
import { decideReplay, type Refusal } from '../auth/replay-rule.js';
import { checkOption } from '../runtime/check-options.js';
import { NetworkError } from '../errors/network-error.js';
import { onAbort } from '../runtime/abort.js';
import { describe } from '../operation/document.js';
import { nothingRan } from '../operation/nothing-ran.js';
import { requestParameters, type Operation, type OperationResponse } from '../operation/operation.js';
import type { Connection } from './connection.js';
import type { Result } from './read-frame.js';

interface PendingCall {
  readonly operation: Operation;
  readonly settle: (outcome: Result | Error) => void;
  /** How many more times it may be put on the wire. */
  sendsLeft: number;
  readonly refusals: Refusal[];
  /** Present while the call is on the wire. */
  stop?: () => void;
}

/** Queries and mutations that wait for the socket, or for their answer on it. */
export class SocketCalls {
  readonly pending = new Set<PendingCall>();
  #connection?: Connection;
  readonly #gate: RefreshMachine;
  readonly #changed: () => void;

  constructor(gate: RefreshMachine, changed: () => void) {
    this.#gate = gate;
    this.#changed = changed;
  }

  send(operation: Operation): Promise<OperationResponse> {
    const { document, signal, files, body } = operation;
    return new Promise((resolve, reject) => {
      checkOption(!files && !body, `The ${describe(document)}`, 'sent over HTTP');
      const settle = (outcome: Result | Error): void => {
        this.pending.delete(call);
        call.stop?.();
        stopListening?.();
        if (outcome instanceof Error) reject(outcome);
        else resolve({ ...outcome, status: 200, headers: new Headers() });
        // A tick later, because this may run while the socket is being torn down.
        void Promise.resolve().then(this.#changed);
      };
      const stopListening = onAbort(signal, () => {
        settle(failure(operation, 'was aborted'));
      });
      const call: PendingCall = { operation, settle, refusals: [], sendsLeft: document.kind === 'query' ? 2 : 1 };
      this.pending.add(call);
      this.#start(call);
      this.#changed();
    });
  }

  use(connection?: Connection): void {
    this.#connection = connection;
    for (const call of this.pending) {
      if (call.sendsLeft) this.#start(call);
      else call.settle(failure(call.operation, 'lost its socket, and may have run'));
    }
  }

  clear(error: Error): void {
    for (const { settle } of this.pending) settle(error);
  }

  #start(call: PendingCall): void {
    const { operation, settle } = call;
    const mutation = operation.document.kind !== 'query';
    call.stop = this.#connection?.start(requestParameters(operation), {
      mutation,
      receive(result) {
        settle(result ?? failure(operation, 'got no result'));
      },
      expired: (result, ticket) => {
        const resendIsSafe = !mutation || nothingRan(operation.document, result);
        const refusal = { ticket, generation: this.#gate.history.generation, resendIsSafe };
        const verdict = decideReplay(this.#gate, refusal, call.refusals);
        call.refusals.push(refusal);
        if (verdict.action === 'fail') settle(verdict.reason === 'refresh-failed' ? verdict.failure : result);
        call.sendsLeft++;
      },
    });
    if (call.stop) call.sendsLeft--;
  }
}

export function failure({ document }: Operation, problem: string): NetworkError {
  return new NetworkError(`The ${describe(document)} ${problem}.`);
}
