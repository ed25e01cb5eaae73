import { guard } from '../runtime/guard.js';
import type { ConnectionState } from './socket-types.js';

interface Watcher {
  readonly listener: (state: ConnectionState) => unknown;
  lastState: ConnectionState;
}

/** Those who follow a client's `state`. */
export class StateWatchers {
  readonly #watchers = new Set<Watcher>();
  readonly #readState: () => ConnectionState;

  constructor(readState: () => ConnectionState) {
    this.#readState = readState;
  }

  add(listener: Watcher['listener']): () => void {
    const watcher = { listener, lastState: this.#readState() };
    this.#watchers.add(watcher);
    return () => {
      this.#watchers.delete(watcher);
    };
  }

  /** A tick later, so that a watcher never finds the client halfway through a change. */
  notifySoon(): void {
    void Promise.resolve().then(() => {
      for (const watcher of this.#watchers) this.#notify(watcher);
    });
  }

  #notify(watcher: Watcher): void {
    const state = this.#readState();
    if (state === watcher.lastState) return;
    watcher.lastState = state;
    const { listener } = watcher;
    guard('watchState', () => listener(state));
  }
}
