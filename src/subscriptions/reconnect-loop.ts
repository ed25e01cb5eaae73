import type { Dependant } from '../auth/dependants.js';
import type { RefreshMachine } from '../auth/refresh-machine.js';
import { SocketTicket } from './socket-ticket.js';
import { report } from '../runtime/guard.js';
import { NetworkError } from '../errors/network-error.js';
import type { Timer } from '../runtime/timer.js';
import { backOff } from './backoff.js';
import { Connection, type ConnectionSettings } from './connection.js';
import { callHook, type Hooks } from './hooks.js';
import { SocketRefresh } from './socket-refresh.js';
import type { ConnectionState, SocketCloseEvent } from './socket-types.js';

/** A connection that lasts this long has proved good, and the retry count starts over. */
const STABLE_MS = 5000;
/** How often a refresh may skip the backoff in a row: once for stale credentials, once for renewed ones. */
const SHORTCUTS = 2;

type State =
  | { readonly status: 'disconnected' | 'idle' }
  | { readonly status: 'connecting'; readonly connection: Connection }
  | { readonly status: 'connected'; readonly connection: Connection; readonly since: number }
  | { readonly status: 'waiting'; readonly cancel: () => void };

/** What runs over the socket. */
export interface Traffic {
  /** Whether anything needs a socket. */
  needed(): boolean;
  stateChanged(): void;
  /** Gives the acknowledged connection, or says that there is none any more. */
  use(connection?: Connection): void;
  /** No socket is coming for now: the close was fatal, or the refresh failed. */
  failed(error: Error, fatal: boolean): void;
}

/** Keeps one connection going: opens it, decides what each close means, and backs off. */
export class ReconnectLoop {
  #state: State = { status: 'disconnected' };
  #retries = 0;
  #shortcuts = 0;
  #wasConnected = false;
  #idleTimer: Timer;
  readonly #settings: ConnectionSettings;
  readonly #hooks: Hooks;
  readonly #gate: RefreshMachine;
  readonly #traffic: Traffic;
  readonly #refresh: SocketRefresh;

  constructor(settings: ConnectionSettings, hooks: Hooks, gate: RefreshMachine, member: Dependant, traffic: Traffic) {
    this.#settings = settings;
    this.#hooks = hooks;
    this.#gate = gate;
    this.#traffic = traffic;
    this.#refresh = new SocketRefresh(gate, hooks, member);
  }

  get state(): ConnectionState {
    const { status } = this.#state;
    if (status !== 'connecting' && status !== 'waiting') return status;
    return this.#wasConnected ? 'reconnecting' : 'connecting';
  }

  /** Opens a new socket now, in place of any that there is. */
  restart(): void {
    this.#retries = this.#shortcuts = 0;
    if (this.#rest('idle')) this.demandChanged();
  }

  /** `cleanUp` runs once the socket is gone, before the subclass hears of it. */
  stop(cleanUp: () => void): void {
    this.#wasConnected = false;
    this.#rest('disconnected', cleanUp);
  }

  /** In lazy mode, opens the socket for the first user and closes it after the last. */
  demandChanged(): void {
    const { status } = this.#state;
    const { lazy, lazyCloseMs } = this.#settings;
    clearTimeout(this.#idleTimer);
    if (!lazy || this.#traffic.needed()) {
      if (status === 'idle') this.#attempt();
    } else if (status !== 'idle' && status !== 'disconnected') {
      this.#idleTimer = setTimeout(
        () => {
          this.#wasConnected = false;
          this.#retries = this.#shortcuts = 0;
          this.#rest('idle');
        },
        Math.min(lazyCloseMs ?? 0, 2 ** 31 - 1),
      );
    }
  }

  #rest(status: 'disconnected' | 'idle', cleanUp?: () => void): boolean {
    clearTimeout(this.#idleTimer);
    return this.#enter({ status }, cleanUp);
  }

  /** Ends whatever the last state held. Returns whether `state` still stands after the hooks have run. */
  #enter(state: State, cleanUp?: () => void): boolean {
    const last = this.#state;
    this.#state = state;
    this.#traffic.stateChanged();
    if (last.status === 'waiting') last.cancel();
    if ('connection' in last) {
      last.connection.close();
      this.#traffic.use();
    }
    cleanUp?.();
    if ('connection' in last) callHook(this.#hooks, 'onDisconnected');
    return this.#state === state;
  }

  readonly #attempt = (): void => {
    const connection = new Connection(
      this.#settings,
      this.#hooks,
      new SocketTicket(this.#gate, this.#hooks),
      this.#acknowledged,
      this.#lost,
    );
    this.#enter({ status: 'connecting', connection });
    callHook(this.#hooks, 'onConnecting');
  };

  readonly #acknowledged = (connection: Connection): void => {
    const state = (this.#state = { status: 'connected', connection, since: performance.now() } as const);
    const again = this.#wasConnected;
    this.#wasConnected = true;
    this.#traffic.stateChanged();
    this.#refresh.accepted(connection.ticket);
    this.#traffic.use(connection);
    if (this.#state === state) callHook(this.#hooks, 'onConnected');
    if (this.#state === state && again) callHook(this.#hooks, 'onReconnected');
  };

  readonly #lost = (event: SocketCloseEvent, connection: Connection): void => {
    const hooks = this.#hooks;
    const last = this.#state;
    const proven = last.status === 'connected' && performance.now() - last.since >= STABLE_MS;
    if (proven) this.#retries = this.#shortcuts = 0;
    const expired = event.errors ?? callHook(hooks, 'isTokenExpired', event);
    const fatal = !expired && callHook(hooks, 'isFatal', event);
    if (!expired && (event.cause || event.code === 4504)) callHook(hooks, 'onSocketConnectionError', event);
    if (this.#state !== last) return;

    if (fatal) {
      this.#rest('disconnected', () => {
        this.#traffic.failed(
          new NetworkError(`The socket closed for good (${event.code}). ${event.reason}`, { cause: event }),
          true,
        );
      });
      callHook(hooks, 'onError', event);
    } else if (
      this.#enter({ status: 'waiting', cancel: backOff(this.#retries++, this.#settings.retryWait, this.#attempt) }) &&
      expired
    ) {
      this.#refresh.recover({ ticket: connection.ticket, event, hadLasted: proven }, (failure) => {
        if (failure) {
          if (this.#state.status !== 'connected') this.#traffic.failed(failure, false);
          if (hooks.onSocketConnectionError) callHook(hooks, 'onSocketConnectionError', { ...event, cause: failure });
          else report('onTokenExpired', failure);
        } else if (this.#state.status === 'waiting' && this.#shortcuts++ < SHORTCUTS) this.#attempt();
      });
    }
  };
}
