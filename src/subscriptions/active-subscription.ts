import { mapError, readErrorCode } from '../errors/map-error.js';
import { NetworkError } from '../errors/network-error.js';
import { decodeData } from '../operation/decode-data.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import { requestParameters } from '../operation/operation.js';
import { toSendableVariables } from '../operation/sendable-variables.js';
import { defer, type Deferred } from '../runtime/deferred.js';
import { guard } from '../runtime/guard.js';
import { isThenable } from '../runtime/maybe-promise.js';
import { Audience, type Consumer } from './audience.js';
import type { Connection } from './connection.js';
import type { ClientContext } from './context.js';
import type { Result } from './protocol.js';
import { isEmpty, ResumePoint } from './resume-point.js';
import { RunHistory } from './run-history.js';
import { Run, type Failure, type RunListener } from './run.js';
import type { SocketFate } from './running-operation.js';
import type { SocketTicket } from './socket-ticket.js';
import type { SocketCloseEvent } from './socket-types.js';
import type { Sharing, SubscriptionDefinition, SubscriptionEnd, SubscriptionSource } from './subscription.js';

/** A `SubscriptionDefinition` with its document prepared and its types forgotten. */
export interface Definition extends Omit<SubscriptionDefinition<unknown, unknown, unknown>, 'subscription'> {
  readonly document: PreparedDocument;
}

export interface SubscriptionRequest {
  /** Requests with the same key share one subscription. */
  readonly key: string | symbol;
  readonly definition: Definition;
  /** As the app gave it. */
  readonly input: unknown;
  /** The input as it is sent. */
  readonly variables: Variables;
  readonly sharing: Sharing;
}

export interface SubscriptionOwner {
  readonly context: ClientContext;
  /** Tells `onSubscriptionError`. Without that hook the error is logged, unless it `isHandled`. */
  report(source: SubscriptionSource, error: unknown, how?: { isHandled: boolean }): void;
  /** The server has completed it, and nobody had a way to hear that. */
  completedUnheard(name: string): void;
  /** Called before the consumers hear of the end, so that one that subscribes again gets a new subscription. */
  ending(subscription: ActiveSubscription): void;
  ended(): void;
}

type State =
  | { readonly phase: 'waiting' | 'ended' }
  /** Handed to a connection, which says when it is `sent`. */
  | { readonly phase: 'starting'; readonly run: Run; readonly stop: () => void; readonly left: Deferred<void> }
  | { readonly phase: 'sent'; readonly run: Run; readonly stop: () => void }
  /** The server has ended its run, and `restart` has yet to answer. */
  | { readonly phase: 'finished' }
  /** The server ended it on a connection that is still open, and `restart` wants it back. */
  | { readonly phase: 'backing-off'; readonly stop: () => void };

/** One subscription with one input. It outlives connections, and as many ends as its `restart` allows. */
export class ActiveSubscription implements RunListener {
  readonly request: SubscriptionRequest;
  #state: State = { phase: 'waiting' };
  readonly #history: RunHistory;
  /** Absent if the definition has no `resume`. */
  readonly #resumePoint?: ResumePoint;
  readonly #audience: Audience;
  /** Those who wait for it to be sent or cancelled. */
  readonly #sendWaiters: (() => void)[] = [];
  readonly #owner: SubscriptionOwner;

  constructor(request: SubscriptionRequest, owner: SubscriptionOwner) {
    this.request = request;
    this.#owner = owner;
    this.#history = new RunHistory(owner.context);
    if (request.definition.resume) this.#resumePoint = new ResumePoint();
    this.#audience = new Audience({ keepsLatest: request.sharing === 'latest' }, (error) => this.#report(error));
  }

  add(consumer: Consumer): void {
    this.#audience.add(consumer);
  }

  /** The subscription ends with its last consumer. */
  remove(consumer: Consumer): void {
    if (this.#audience.remove(consumer) && this.#audience.isEmpty) this.end();
  }

  /** Resolves when it has been sent, or is no longer going to be. */
  whenSent(): Promise<void> {
    if (this.#state.phase === 'sent' || this.#hasEnded()) return Promise.resolve();
    return new Promise((resolve) => this.#sendWaiters.push(resolve));
  }

  whenNotStarting(): Promise<void> {
    return this.#state.phase === 'starting' ? this.#state.left.promise : Promise.resolve();
  }

  releaseSendWaiters(): void {
    for (const resolve of this.#sendWaiters.splice(0)) resolve();
  }

  startOn(connection: Connection): void {
    if (!this.#isWaiting()) return;
    const request = this.#requestToSend();
    // `resume` or `extensions` may have thrown, unsubscribed, or started it by adding a consumer.
    if (!request || !this.#isWaiting()) return;

    const run = new Run(connection, request.variables, this);
    const stop = connection.start(requestParameters(request), run);
    if (stop) this.#enter({ phase: 'starting', run, stop, left: defer() });
  }

  /** It waits for the next connection. Returns its run if that was cut off, which has to be passed to `lost`. */
  connectionGone(): Run | undefined {
    const state = this.#state;
    if (state.phase === 'backing-off') state.stop();
    if (state.phase !== 'ended') this.#enter({ phase: 'waiting' });
    return state.phase === 'sent' ? state.run : undefined;
  }

  lost(run: Run, event: SocketCloseEvent): void {
    if (event.errors) this.#history.shareRefusal(run, run.connection.ticket);
    // By default it waits for the next socket, whose failure has been reported already.
    if (!this.request.definition.restart || this.#hasEnded()) {
      this.#history.stopped(run);
      return;
    }
    const message = `The subscription ${this.request.definition.name} lost its socket (${event.code}), and its restart said not to send it again.`;
    const error = new NetworkError(message, { cause: event });
    if (this.#askToRestart(run, { reason: 'lost', error }) === false) this.#endWith(error);
  }

  end(error?: Error): void {
    const state = this.#state;
    this.#enter({ phase: 'ended' });
    this.#owner.ending(this);
    if ('stop' in state) state.stop();
    this.releaseSendWaiters();
    this.#audience.end(error);
    this.#owner.ended();
  }

  runSent(): void {
    const state = this.#state;
    if (state.phase === 'starting') this.#enter({ phase: 'sent', run: state.run, stop: state.stop });
    this.releaseSendWaiters();
  }

  runAnswered(run: Run, result: Result): void {
    this.#audience.catchUp();
    // A latecomer may have reset the session, and then this result must not reach the cache.
    if (this.#hasEnded()) return;
    run.hasAnswered = true;
    run.lastFailure = undefined;
    if (result.data) this.#deliver(run, result);
    if (!result.errors?.length) return;

    const error = this.#toError(result);
    const failure = !result.data || isEmpty(result.data as Variables) ? { error } : undefined;
    run.lastFailure = failure;
    // A loop would end here, before the completion that `restart` is otherwise asked about.
    const sparesLoops = this.#audience.hasLoop && failure !== undefined && this.#restartsAfter(run, failure) === true;
    const isHandled = this.#audience.handlesErrors && !sparesLoops;
    this.#audience.error(error, { sparesLoops });
    this.#report(error, { isHandled });
  }

  runFinished(run: Run, rejection: Result | undefined): void {
    // The app's code runs next. If it closes the socket, there is no run left to be lost.
    if (this.#isOnConnection()) this.#enter({ phase: 'finished' });
    this.#audience.catchUp();
    const rejected = rejection?.errors ? this.#toError(rejection) : undefined;
    const failure = rejected ? { error: rejected } : run.lastFailure;
    const restarts = failure ? this.#restartsAfter(run, failure) : this.#askToRestart(run, { reason: 'complete' });
    if (this.#hasEnded()) return;

    if (restarts) this.#restartLater(run.connection);
    else if (rejected) this.#endWith(rejected);
    else {
      if (restarts === undefined && !failure && !this.#audience.hearsOfCompletion) {
        this.#owner.completedUnheard(this.request.definition.name);
      }
      this.end();
    }
  }

  /** Its own request has failed, and the connection goes on. */
  runLostAlone(run: Run, event: SocketCloseEvent): void {
    this.#enter({ phase: 'finished' });
    this.lost(run, event);
    if (!this.#hasEnded()) this.#restartLater(run.connection);
  }

  /** Refused again with renewed credentials, it fails alone. Otherwise it goes out on the socket that has them. */
  runRefused(run: Run, result: Result, ticket: SocketTicket): SocketFate {
    if (this.#history.refused(run, ticket) === 'final') {
      this.#endWith(this.#toError(result));
      return 'keep';
    }
    // One that had begun to run is cut off with the socket, like any other.
    const hadBegun = run.hasAnswered || run.hasLasted;
    if (!hadBegun) this.#enter({ phase: 'waiting' });
    return 'replace';
  }

  #enter(state: State): void {
    if (this.#state.phase === 'starting') this.#state.left.resolve();
    this.#state = state;
  }

  #isWaiting(): boolean {
    return this.#state.phase === 'waiting';
  }

  #hasEnded(): boolean {
    return this.#state.phase === 'ended';
  }

  #isOnConnection(): boolean {
    return 'run' in this.#state;
  }

  #requestToSend(): Parameters<typeof requestParameters>[0] | undefined {
    const { definition, input, variables: initial } = this.request;
    const { document, resume, extensions } = definition;
    const { settings } = this.#owner.context;
    try {
      const resumed = this.#resumePoint?.variables(
        initial,
        (lastData) => toSendableVariables(document, resume?.(lastData, input), settings).variables,
      );
      const given = typeof extensions === 'function' ? extensions(input) : extensions;
      return { document, variables: resumed ?? initial, extensions: this.#notPromised('extensions', given) };
    } catch (error) {
      // Starting over instead would silently repeat or lose events.
      this.#endWith(error as Error);
      return undefined;
    }
  }

  #deliver(run: Run, result: Result): void {
    const { document, eventCreator } = this.request.definition;
    const { errors, extensions } = result;
    if (run.sign === 'none' && !errors?.length) this.#history.provedWell(run);
    try {
      const data = decodeData(document, result.data, { variables: run.variables, errors });
      this.#resumePoint?.note(result, data);
      this.#audience.next(eventCreator ? eventCreator(data, { errors, extensions }) : data);
    } catch (error) {
      this.#report(error);
    }
  }

  #restartsAfter(run: Run, failure: Failure): boolean | undefined {
    failure.answer ??= { restarts: this.#askToRestart(run, { reason: 'error', error: failure.error }) };
    return failure.answer.restarts;
  }

  /** Gives `undefined` if the definition leaves it to the default. A throw is reported, and counts as no. */
  #askToRestart(run: Run, end: Omit<SubscriptionEnd, 'attempts'>): boolean | undefined {
    const { restart } = this.request.definition;
    if (!restart || this.#hasEnded()) return undefined;
    this.#history.stopped(run);
    const attempts = this.#history.countRestart();
    const answer = guard(
      'restart',
      () => ({ restarts: this.#notPromised('restart', restart({ ...end, attempts })) }),
      (_source, error) => this.#report(error),
    );
    return answer ? answer.restarts : false;
  }

  /** A promise would pass for `true` as an answer, and for `{}` as JSON. */
  #notPromised<Value>(key: 'restart' | 'extensions', value: Value): Value {
    if (!isThenable(value)) return value;
    // It is not waited for, so its rejection would go unhandled.
    value.then(undefined, (error: unknown) => this.#report(error));
    throw new TypeError(
      `The ${key} of the subscription ${this.request.definition.name} gave a promise, which is not awaited. Give the value itself.`,
    );
  }

  #restartLater(connection: Connection): void {
    // `restart` may have closed the connection, and then the next one starts it.
    if (this.#isWaiting()) return;
    const stop = this.#history.waitToRestart(() => {
      stop();
      this.#enter({ phase: 'waiting' });
      this.startOn(connection);
    });
    this.#enter({ phase: 'backing-off', stop });
  }

  #toError(result: Result): Error {
    const { errorMap } = this.#owner.context.settings;
    return mapError(result.errors ?? [], result, { errorMap, getErrorCode: readErrorCode });
  }

  #report(error: unknown, how?: { isHandled: boolean }): void {
    const { definition, input } = this.request;
    this.#owner.report({ name: definition.name, input }, error, how);
  }

  #endWith(error: Error): void {
    if (this.#hasEnded()) return;
    const isHandled = this.#audience.handlesErrors;
    this.end(error);
    this.#report(error, { isHandled });
  }
}
