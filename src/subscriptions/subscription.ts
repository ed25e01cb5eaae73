import type { AuthSession } from '../auth/auth-session.js';
import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import type { DocumentInput, PreparedDocument, Variables, VariablesAnd } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';

/**
 * What a later consumer of the same input gets.
 * - `live`: the events from now on.
 * - `latest`: the last event first.
 * - `none`: a subscription of its own.
 */
export type Sharing = 'live' | 'latest' | 'none';

/** Why a subscription has stopped, as `restart` is told. */
export interface SubscriptionEnd {
  /** `lost`: its socket closed. `error`: the server rejected it. `complete`: the server finished it. */
  readonly reason: 'lost' | 'error' | 'complete';
  /** What its consumers get if it is not restarted. Absent for `complete`. */
  readonly error?: Error & { readonly code?: string };
  /** How often it has been restarted since it last gave an event or ran for 5 s. Starts at 0. */
  readonly attempts: number;
}

/** Which subscription an error is about. */
export interface SubscriptionSource {
  readonly name: string;
  readonly input: unknown;
}

/** What came with a result's data. */
export interface ResultDetails {
  readonly errors?: readonly GraphQLErrorJson[];
  readonly extensions?: Readonly<Variables>;
}

export interface SubscriptionDefinition<Vars, Data, Event = Data> {
  /** Unique within the client. */
  name: string;
  subscription: DocumentInput<Data, Vars>;
  /** Picks one of the document's several operations. */
  operationName?: string;
  /** Turns each result into an event. A throw is reported and skips that result. Default: the data as it is. */
  eventCreator?: (data: Data, details: ResultDetails) => Event | null;
  /**
   * Returns the variables to resubscribe with after a reconnect, so that a cursor closes the gap. Not asked
   * until a result has arrived, and a result whose cursor failed is passed over. A throw ends the subscription.
   */
  resume?: (lastData: Data, input: Vars) => NoInfer<Vars>;
  /**
   * Whether to start it again, with backoff and `resume`. If not, its consumers are told. A throw is reported and
   * counts as `false`. Default, also for `undefined`: only if it was `lost`.
   */
  restart?: (end: SubscriptionEnd) => boolean | undefined;
  /** What a later consumer of the same input gets. Default: `live`. */
  sharing?: Sharing | ((input: Vars) => Sharing | undefined);
  /** Sent with it. A function is asked each time that it is sent; a throw ends the subscription. */
  extensions?: Readonly<Variables> | ((input: Vars) => Readonly<Variables> | undefined);
}

export interface ListenOptions {
  /** Told of each error from the server, and of a session reset. Errors beside a result do not end the subscription. */
  onError?: (error: Error) => unknown;
  /** The server completed the subscription, or `disconnect()` cancelled it. */
  onComplete?: () => unknown;
}

export interface IterateOptions {
  /** Aborting ends the loop with the signal's reason. */
  signal?: AbortSignal;
  /** How many events may wait for a loop that is behind. One that keeps up gets a burst whole. Default: 1,000. */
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
