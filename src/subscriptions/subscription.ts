import type { AuthSession } from '../auth/auth-session.js';
import type { DocumentInput, PreparedDocument, VariablesAnd } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';

export interface SubscriptionDefinition<Vars, Data, Event = Data> {
  /** Unique within the client. */
  name: string;
  subscription: DocumentInput<Data, Vars>;
  /** Picks one of the document's several operations. */
  operationName?: string;
  /** Turns each result into an event. A throw is reported and skips that result. Default: the data as it is. */
  eventCreator?: (data: Data) => Event | null;
  /**
   * Returns the variables to resubscribe with after a reconnect, so that a cursor closes the gap. Not asked
   * until a result has arrived. A throw ends the subscription with that error.
   */
  resume?: (lastData: Data, input: Vars) => NoInfer<Vars>;
}

export interface ListenOptions {
  /** Told of each error from the server, and of a session reset. Only an error frame or a reset ends the subscription. */
  onError?: (error: Error) => unknown;
  /** The server completed the subscription, or `disconnect()` cancelled it. */
  onComplete?: () => unknown;
}

export interface IterateOptions {
  /** Aborting ends the loop with the signal's reason. */
  signal?: AbortSignal;
  /** How many events may wait for the consumer. Default: 1,000. */
  bufferSize?: number;
  /**
   * What one more event does. `error`, the default, unsubscribes and throws `BufferOverflowError` once the
   * buffered events have been taken. The other two discard an event and go on.
   */
  overflow?: 'error' | 'drop-oldest' | 'drop-newest';
}

/** A named subscription, as `makeSubscription` returns it. Its functions work detached. */
export interface Subscription<Vars, Data, Event = Data> {
  /**
   * Sends each event to `dispatch`. Repeating it for an equal input changes nothing. Resolves when the
   * subscription is on the wire or cancelled. The promise is safe to ignore.
   */
  readonly subscribe: (...args: VariablesAnd<Vars, []>) => Promise<void>;
  /** Undoes `subscribe` for an equal input. */
  readonly unsubscribe: (...args: VariablesAnd<Vars, []>) => void;
  /** Sends each event but `null` to `handler`. Returns a function that stops listening. */
  readonly listen: (
    input: VariablesAnd<Vars, []>[0],
    handler: (event: Event) => unknown,
    options?: ListenOptions,
  ) => () => void;
  /** Subscribes at once, and yields each event but `null`. Leaving the loop unsubscribes. */
  readonly iterate: (...args: VariablesAnd<Vars, [options?: IterateOptions]>) => AsyncIterableIterator<Event>;
  readonly document: PreparedDocument<Data, Vars>;
  /** Its client's. */
  readonly session: AuthSession;
}
