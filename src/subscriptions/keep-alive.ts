import { startTimer, type Timer } from '../runtime/timer.js';
import type { SocketSettings } from './options.js';

export interface KeepAliveListener {
  ping(): void;
  measured(latencyMs: number): void;
  /** Nothing has come from the server for `pongTimeoutMs` since a ping. */
  fellSilent(): void;
}

type State =
  | { readonly phase: 'stopped' | 'between-pings' }
  | { readonly phase: 'awaiting-pong'; readonly pingedAt: number; heardSomething: boolean };

/** Pings an open connection, and notices when it has died without closing. */
export class KeepAlive {
  #state: State = { phase: 'stopped' };
  #timer: Timer;
  readonly #settings: SocketSettings;
  readonly #listener: KeepAliveListener;

  constructor(settings: SocketSettings, listener: KeepAliveListener) {
    this.#settings = settings;
    this.#listener = listener;
  }

  start(): void {
    this.stop();
    this.#state = { phase: 'between-pings' };
    this.#timer = startTimer(() => {
      this.#awaitPong(performance.now());
      this.#listener.ping();
    }, this.#settings.keepAliveMs);
  }

  stop(): void {
    this.#state = { phase: 'stopped' };
    clearTimeout(this.#timer);
  }

  heard(): void {
    if (this.#state.phase === 'awaiting-pong') this.#state.heardSomething = true;
  }

  ponged(): void {
    if (this.#state.phase !== 'awaiting-pong') return;
    const latencyMs = performance.now() - this.#state.pingedAt;
    this.start();
    this.#listener.measured(latencyMs);
  }

  #awaitPong(pingedAt: number): void {
    const state = { phase: 'awaiting-pong' as const, pingedAt, heardSomething: false };
    this.#state = state;
    this.#timer = startTimer(() => {
      // On a busy socket the pong queues behind events, which prove just as well that the server lives.
      if (state.heardSomething) this.#awaitPong(pingedAt);
      else this.#listener.fellSilent();
    }, this.#settings.pongTimeoutMs);
  }
}
