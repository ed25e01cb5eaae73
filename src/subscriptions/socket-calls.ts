import type { RefreshMachine } from '../auth/refresh-machine.js';
import { createHeaders } from '../http/create-headers.js';
import { describe } from '../operation/document.js';
import type { Operation, OperationResponse } from '../operation/operation.js';
import { onAbort } from '../runtime/abort.js';
import type { Connection } from './connection.js';
import { SocketCall } from './socket-call.js';

/** The queries and mutations of a `GraphQLClient` that uses the socket as its transport. */
export class SocketCalls {
  readonly #pending = new Set<SocketCall>();
  #connection?: Connection;
  readonly #machine: RefreshMachine;
  readonly #onChange: () => void;

  constructor(machine: RefreshMachine, onChange: () => void) {
    this.#machine = machine;
    this.#onChange = onChange;
  }

  get isEmpty(): boolean {
    return this.#pending.size === 0;
  }

  send(operation: Operation): Promise<OperationResponse> {
    return new Promise((resolve, reject) => {
      checkFitsSocket(operation);
      const stopListening = onAbort(operation.signal, () => call.fail('was aborted'));
      const call = new SocketCall(operation, this.#machine, (outcome) => {
        this.#pending.delete(call);
        stopListening?.();
        if (outcome instanceof Error) reject(outcome);
        else resolve({ ...outcome, status: 200, headers: createHeaders() });
        // A tick later, because this may run while the socket is being torn down.
        void Promise.resolve().then(this.#onChange);
      });
      this.#pending.add(call);
      if (this.#connection) call.startOn(this.#connection);
      this.#onChange();
    });
  }

  connectionGained(connection: Connection): void {
    this.#connection = connection;
    for (const call of this.#pending) call.startOn(connection);
  }

  connectionGone(): void {
    this.#connection = undefined;
    for (const call of this.#pending) call.connectionGone();
  }

  rejectAll(error: Error): void {
    for (const call of this.#pending) call.settle(error);
  }
}

function checkFitsSocket({ document, files, body }: Operation): void {
  if (!files && !body) return;
  const problem = files ? 'uploads a file' : 'was rewritten by a middleware, such as batch or persistedQueries';
  throw new TypeError(
    `The ${describe(document)} ${problem}, which a socket cannot carry. Call it on a client that uses HTTP.`,
  );
}
