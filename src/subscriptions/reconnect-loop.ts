import type { Dependant } from '../auth/dependants.js';
import { NetworkError } from '../errors/network-error.js';
import type { TokenRefreshError } from '../errors/token-refresh-error.js';
import type { Variables } from '../operation/document.js';
import { now } from '../runtime/now.js';
import { MAX_TIMER_MS, type Timer } from '../runtime/timer.js';
import { Backoff, STABLE_MS } from './backoff.js';
import { Connection } from './connection.js';
import type { ClientContext } from './context.js';
import { callHook } from './hooks.js';
import { SocketRefresh } from './socket-refresh.js';
import {
  CloseCode,
  closeEvent,
  isAboutOperation,
  type ConnectionState,
  type SocketCloseEvent,
} from './socket-types.js';

type State =
  | { readonly status: 'disconnected' | 'idle' }
  | { readonly status: 'connecting'; readonly connection: Connection }
  | { readonly status: 'connected'; readonly connection: Connection; readonly since: number }
  | { readonly status: 'backing-off'; readonly cancel: () => void };

/** What a change of state may come with. */
interface Transition {
  /** Why the connection ended, unless we closed it. */
  readonly event?: SocketCloseEvent;
  /** Runs once the socket is gone, before the subclass hears of it. */
  readonly cleanUp?: () => void;
}

/** The client that the loop keeps a connection for. */
export interface LoopOwner extends Dependant {
  /** Whether any subscription or call needs a socket. */
  needsSocket(): boolean;
  stateChanged(): void;
  connectionGained(connection: Connection): void;
  connectionGone(event: SocketCloseEvent): void;
  /** No socket is coming for now, though the loop goes on trying. */
  refreshFailed(failure: TokenRefreshError): void;
  /** A fatal close has stopped the loop. */
  closedForGood(error: NetworkError): void;
}

/** Keeps one connection going: opens it, decides what each close means, and backs off. */
export class ReconnectLoop {
  #state: State = { status: 'disconnected' };
  /** Whether the next connection replaces one that the server had accepted. */
  #wasConnected = false;
  #lazyCloseTimer: Timer;
  readonly #context: ClientContext;
  readonly #owner: LoopOwner;
  readonly #backoff: Backoff;
  readonly #refresh: SocketRefresh;

  constructor(context: ClientContext, owner: LoopOwner) {
    this.#context = context;
    this.#owner = owner;
    this.#backoff = new Backoff(context.settings.retryWait);
    this.#refresh = new SocketRefresh(context.machine, context.hooks, owner);
  }

  get state(): ConnectionState {
    const { status } = this.#state;
    if (status !== 'connecting' && status !== 'backing-off') return status;
    return this.#wasConnected ? 'reconnecting' : 'connecting';
  }

  /** Opens a new socket now, in place of any that there is. */
  restart(): void {
    this.#backoff.startOver();
    if (this.#enter({ status: 'idle' })) this.demandChanged();
  }

  /** `cleanUp` runs once the socket is gone, before the subclass hears of it. */
  stop(cleanUp: () => void): void {
    this.#wasConnected = false;
    this.#context.problems.runEnded();
    this.#enter({ status: 'disconnected' }, { cleanUp });
  }

  /** Like `stop`, but the next connection counts as a reconnect, since events may have been missed. */
  pause(): void {
    this.#enter({ status: 'disconnected' });
  }

  /** In lazy mode, opens the socket for the first user and closes it after the last. */
  demandChanged(): void {
    const { status } = this.#state;
    const { lazy, lazyCloseMs } = this.#context.settings;
    clearTimeout(this.#lazyCloseTimer);
    if (!lazy || this.#owner.needsSocket()) {
      if (status === 'idle') this.#attempt();
    } else if (status !== 'idle' && status !== 'disconnected') {
      this.#lazyCloseTimer = setTimeout(() => this.#closeUnused(), Math.min(lazyCloseMs, MAX_TIMER_MS));
    }
  }

  #closeUnused(): void {
    this.#wasConnected = false;
    this.#backoff.startOver();
    this.#enter({ status: 'idle' });
  }

  /** Ends whatever the last state held. Hooks run meanwhile and may move on, so it returns whether `state` stands. */
  #enter(state: State, { event = closedByUs(), cleanUp }: Transition = {}): boolean {
    const last = this.#state;
    this.#state = state;
    this.#owner.stateChanged();
    if (state.status === 'idle' || state.status === 'disconnected') clearTimeout(this.#lazyCloseTimer);
    if (last.status === 'backing-off') last.cancel();
    if ('connection' in last) {
      last.connection.close();
      this.#owner.connectionGone(event);
    }
    cleanUp?.();
    if ('connection' in last) callHook(this.#context.hooks, 'onDisconnected', event);
    return this.#state === state;
  }

  #attempt(): void {
    const connection = new Connection(this.#context, {
      readyUnproven: () => this.#owner.connectionGained(connection),
      accepted: (ackPayload) => this.#accepted(connection, ackPayload),
      lost: (event) => this.#lost(connection, event),
    });
    this.#enter({ status: 'connecting', connection });
    callHook(this.#context.hooks, 'onConnecting');
  }

  #accepted(connection: Connection, ackPayload: Variables | undefined): void {
    const state: State = { status: 'connected', connection, since: now() };
    const isReconnect = this.#wasConnected;
    this.#state = state;
    this.#wasConnected = true;
    this.#owner.stateChanged();
    this.#refresh.accepted(connection.ticket);
    this.#owner.connectionGained(connection);
    // Each step may have run a hook that disconnected.
    if (this.#state === state) callHook(this.#context.hooks, 'onConnected', ackPayload);
    if (this.#state === state && isReconnect) callHook(this.#context.hooks, 'onReconnected');
  }

  #lost({ ticket, hasServed }: Connection, event: SocketCloseEvent): void {
    const state = this.#state;
    const hadLasted = state.status === 'connected' && now() - state.since >= STABLE_MS;
    if (hadLasted) {
      this.#backoff.startOver();
      this.#context.problems.runEnded();
    }

    const meaning = this.#meaningOf(event);
    const expired = { ticket, event, hadLasted, hasServed, wasAccepted: state.status === 'connected' };
    const isTrouble = meaning === 'expiry' ? this.#refresh.isRefusedLogin(expired) : meaning === 'transient';
    if (isTrouble) this.#context.problems.tell(event);
    // A fatal close goes to `onError`. One that has a cause is a failed attempt as well.
    if (meaning === 'fatal' && event.cause) callHook(this.#context.hooks, 'onSocketConnectionError', event);
    // One of those hooks has disconnected or reconnected.
    if (this.#state !== state) return;

    if (meaning === 'fatal') {
      this.#closeForGood(event);
      return;
    }
    // Also while a refresh runs, so that a subclass that never signals still recovers.
    const cancel = this.#backoff.wait(() => this.#attempt());
    const isBackingOff = this.#enter({ status: 'backing-off', cancel }, { event });
    if (isBackingOff && meaning === 'expiry') {
      this.#refresh.recover(expired, (failure) => this.#refreshEnded(event, failure));
    }
  }

  #meaningOf(event: SocketCloseEvent): 'expiry' | 'fatal' | 'transient' {
    const { hooks } = this.#context;
    // Errors on an operation end a connection only if `isTokenExpired` has said so already.
    if (isAboutOperation(event) || callHook(hooks, 'isTokenExpired', event)) return 'expiry';
    return callHook(hooks, 'isFatal', event) ? 'fatal' : 'transient';
  }

  #closeForGood(event: SocketCloseEvent): void {
    const error = new NetworkError(`The socket closed for good (${event.code}). ${event.reason}`, { cause: event });
    const cleanUp = (): void => {
      // A subscription's `restart`, or a consumer that it has ended, may have connected again.
      if (this.state === 'disconnected') this.#owner.closedForGood(error);
    };
    this.#enter({ status: 'disconnected' }, { event, cleanUp });
    callHook(this.#context.hooks, 'onError', event);
  }

  #refreshEnded(expiry: SocketCloseEvent, failure: TokenRefreshError | undefined): void {
    if (!failure) {
      if (this.#state.status === 'backing-off' && this.#backoff.trySkip()) this.#attempt();
      return;
    }
    if (this.#state.status !== 'connected') this.#owner.refreshFailed(failure);
    this.#context.problems.tell({ ...expiry, cause: failure }, 'onTokenExpired');
  }
}

function closedByUs(): SocketCloseEvent {
  return closeEvent(CloseCode.normal, '', { wasClean: true });
}
