import type { AuthSession } from '../auth/auth-session.js';
import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import type { DocumentInput, PreparedDocument, Variables, VariablesAnd } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';

/**
 * What a listener gets when a subscription with the same variables is running already.
 *
 * - `live`: that subscription's events from now on.
 * - `latest`: the same, but its last event first. This suits a feed of current state.
 * - `none`: a subscription of its own. This suits a feed that replays from a cursor.
 */
export type Sharing = 'live' | 'latest' | 'none';

/** Why a subscription has stopped. {@link SubscriptionDefinition.restart | restart} decides by it. */
export interface SubscriptionEnd {
  /** `lost`: its socket closed. `error`: the server rejected it. `complete`: the server finished it. */
  readonly reason: 'lost' | 'error' | 'complete';
  /** The error that its listeners get if it is not restarted. Absent for `complete`. */
  readonly error?: Error & {
    /** The server's error code, if it sent one. */
    readonly code?: string;
  };
  /** How often it has been restarted since it last gave an event or ran for 5 s. Starts at 0. */
  readonly attempts: number;
}

/** Tells `onSubscriptionError` which subscription an error is about. */
export interface SubscriptionSource {
  /** The `name` in its definition. */
  readonly name: string;
  /** The variables that it was started with. */
  readonly input: unknown;
}

/** What came with a result's data. It is the second argument of `eventCreator`. */
export interface ResultDetails {
  /** The errors of the fields that failed, if any did. */
  readonly errors?: readonly GraphQLErrorJson[];
  /** The result's `extensions` entry, if it has one. */
  readonly extensions?: Readonly<Variables>;
}

/**
 * The argument of {@link SubscriptionClient.makeSubscription}. None of its functions may be async. Their `input` is the
 * variables that the subscription was started with.
 */
export interface SubscriptionDefinition<Vars, Data, Event = Data> {
  /** Names the subscription in errors and in `getActiveSubscriptions()`. It must be unique within the client. */
  name: string;
  /** The document to subscribe with. */
  subscription: DocumentInput<Data, Vars>;
  /** Names the operation to send, if the document has several. */
  operationName?: string;
  /**
   * Turns each result into the event that listeners get. `null` reaches only `dispatch`. A throw skips that result, and
   * goes to `onSubscriptionError`.
   *
   * @defaultValue The data as it is.
   */
  eventCreator?: (data: Data, details: ResultDetails) => Event | null;
  /**
   * Gives the variables to start again with, as after a reconnect, so that a cursor from the last result closes the
   * gap. It is not called until a result has arrived, and a result whose cursor failed is passed over. A throw ends the
   * subscription.
   *
   * @defaultValue The first variables again.
   */
  resume?: (lastData: Data, input: Vars) => NoInfer<Vars>;
  /**
   * Called when the subscription stops, and says whether to start it again, after a growing wait and through `resume`.
   * If not, its listeners are told of the end. `undefined` means the default. A throw is logged and counts as `false`.
   *
   * @defaultValue Only if its socket was `lost`.
   */
  restart?: (end: SubscriptionEnd) => boolean | undefined;
  /**
   * What a listener gets when a subscription with the same variables is running already. A function is called for each
   * new listener.
   *
   * @defaultValue `'live'`
   */
  sharing?: Sharing | ((input: Vars) => Sharing | undefined);
  /** The request's `extensions` entry. A function is called each time it is sent, and a throw ends the subscription. */
  extensions?: Readonly<Variables> | ((input: Vars) => Readonly<Variables> | undefined);
}

/** The options of {@link Subscription.listen}. */
export interface ListenOptions {
  /**
   * Called with each error from the server, and when the session is reset. Errors that come with a result do not end
   * the subscription.
   */
  onError?: (error: Error) => unknown;
  /** Called when the server completes the subscription, or `disconnect()` cancels it. */
  onComplete?: () => unknown;
}

/** The options of {@link Subscription.iterate}. */
export interface IterateOptions {
  /** Aborting it unsubscribes, and the loop throws the signal's reason. */
  signal?: AbortSignal;
  /**
   * How many events may wait for a loop that has fallen behind. A loop that keeps up gets a burst of any size.
   *
   * @defaultValue 1,000
   */
  bufferSize?: number;
  /**
   * What happens to one event more than `bufferSize`. `error` unsubscribes, and the loop throws a
   * {@link BufferOverflowError} once it has taken the waiting events. The other two discard an event and go on.
   *
   * @defaultValue `'error'`
   */
  overflow?: 'error' | 'drop-oldest' | 'drop-newest';
}

/**
 * A subscription of an SDK, as `makeSubscription` returns it. There are three ways to get its events: `subscribe`,
 * `listen` and `iterate`. They need no `this`, so they can be passed around.
 */
export interface Subscription<Vars, Data, Event = Data> {
  /**
   * Sends each event to the client's `dispatch` hook. Repeating it with equal variables changes nothing. It resolves
   * when the subscription has been sent or cancelled, and the promise is safe to ignore.
   */
  readonly subscribe: (...args: VariablesAnd<Vars, []>) => Promise<void>;
  /** Undoes `subscribe` with equal variables. */
  readonly unsubscribe: (...args: VariablesAnd<Vars, []>) => void;
  /** Sends each event but `null` to `handler`, which is not awaited. Returns a function that stops listening. */
  readonly listen: (
    input: VariablesAnd<Vars, []>[0],
    handler: (event: Event) => unknown,
    options?: ListenOptions,
  ) => () => void;
  /** Subscribes at once, and yields each event but `null`. Leaving the loop unsubscribes. */
  readonly iterate: (...args: VariablesAnd<Vars, [options?: IterateOptions]>) => AsyncIterableIterator<Event>;
  /** The operation that it sends. */
  readonly document: PreparedDocument<Data, Vars>;
  /** The session of the client that defined it. */
  readonly session: AuthSession;
}
