import type { RefreshMachine } from '../auth/refresh-machine.js';
import { describe } from '../operation/document.js';
import type { Operation, OperationResponse } from '../operation/operation.js';
import { onAbort } from '../runtime/abort.js';
import { createWarnOnce } from '../runtime/warn-once.js';
import type { Connection } from './connection.js';
import { SocketCall } from './socket-call.js';

const ONLY_FIRST_PART =
  "got only the first part of its reply. Add incremental(), from graphql-keel/incremental, to the client's middleware.";

/** The queries and mutations of a `GraphQLClient` that uses the socket as its transport. */
export class SocketCalls {
  readonly #pending = new Set<SocketCall>();
  #connection?: Connection;
  readonly #machine: RefreshMachine;
  readonly #onChange: () => void;
  readonly #warnOnce = createWarnOnce();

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
      const call: SocketCall = new SocketCall(operation, this.#machine, {
        answered: (outcome) => {
          if (outcome instanceof Error) {
            reject(outcome);
            return;
          }
          if ('incomplete' in outcome) {
            this.#warnOnce(`The ${describe(operation.document)} ${ONLY_FIRST_PART}`, 'parts');
          }
          resolve(outcome);
        },
        ended: () => {
          this.#pending.delete(call);
          stopListening?.();
          // A tick later, because this may run while the socket is being torn down.
          void Promise.resolve().then(this.#onChange);
        },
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
