import { now } from '../runtime/now.js';
import { startPatientTimer } from '../runtime/patient-timer.js';
import { startTimer } from '../runtime/timer.js';
import type { SocketSettings } from './options.js';

const MAX_PATIENCE = 32;

export interface KeepAliveListener {
  ping(): void;
  measured(latencyMs: number): void;
  /** Nothing has come from the server for `pongTimeoutMs` since a ping. */
  fellSilent(): void;
}

type State =
  | { readonly phase: 'stopped' }
  | { readonly phase: 'between-pings'; readonly listener: KeepAliveListener; readonly cancel: () => void }
  | {
      readonly phase: 'awaiting-pong';
      readonly listener: KeepAliveListener;
      readonly cancel: () => void;
      readonly pingedAt: number;
      heardSomething: boolean;
    };

/** Pings a client's open connection, and notices when it has died without closing. */
export class KeepAlive {
  #state: State = { phase: 'stopped' };
  /**
   * Multiplies `pongTimeoutMs`. A browser says nothing while a large frame is on its way, and that frame may come again
   * on the next connection. So each timeout doubles the wait, until a pong comes.
   */
  #patience = 1;
  readonly #settings: SocketSettings;

  constructor(settings: SocketSettings) {
    this.#settings = settings;
  }

  start(listener: KeepAliveListener): void {
    this.stop();
    const timer = startTimer(() => {
      this.#awaitPong(listener, now());
      listener.ping();
    }, this.#settings.keepAliveMs);
    this.#state = { phase: 'between-pings', listener, cancel: () => clearTimeout(timer) };
  }

  stop(): void {
    if (this.#state.phase !== 'stopped') this.#state.cancel();
    this.#state = { phase: 'stopped' };
  }

  heard(): void {
    if (this.#state.phase === 'awaiting-pong') this.#state.heardSomething = true;
  }

  ponged(): void {
    if (this.#state.phase !== 'awaiting-pong') return;
    const { listener, pingedAt } = this.#state;
    this.#patience = 1;
    this.start(listener);
    listener.measured(now() - pingedAt);
  }

  #awaitPong(listener: KeepAliveListener, pingedAt: number): void {
    const cancel = startPatientTimer(() => {
      // On a busy socket the pong queues behind events, which prove just as well that the server lives.
      if (state.heardSomething) this.#awaitPong(listener, pingedAt);
      else this.#fellSilent(listener);
    }, this.#settings.pongTimeoutMs * this.#patience);
    const state = { phase: 'awaiting-pong' as const, listener, cancel, pingedAt, heardSomething: false };
    this.#state = state;
  }

  #fellSilent(listener: KeepAliveListener): void {
    this.#patience = Math.min(this.#patience * 2, MAX_PATIENCE);
    listener.fellSilent();
  }
}
