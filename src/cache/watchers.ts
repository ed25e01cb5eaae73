import type { CallObserver } from '../client/method-definition.js';
import type { ChangeCause, Watcher } from '../observers/watchable-cache.js';

function overlap(one: ReadonlySet<string>, other: ReadonlySet<string>): boolean {
  if (one.size > other.size) return overlap(other, one);
  for (const key of one) {
    if (other.has(key)) return true;
  }
  return false;
}

/** The watchers of one cache, and which of them hear of a change. */
export class Watchers {
  readonly #watchers = new Set<Watcher>();
  #isInvalidated?: (watcher: Watcher) => boolean;
  #writer?: CallObserver;

  get isEmpty(): boolean {
    return this.#watchers.size === 0;
  }

  /** Returns a function that removes it. */
  add(watcher: Watcher): () => void {
    this.#watchers.add(watcher);
    return () => {
      this.#watchers.delete(watcher);
    };
  }

  /** Has these watchers told of the next change, whatever they read. */
  invalidate(matches: (watcher: Watcher) => boolean): void {
    this.#isInvalidated = matches;
  }

  /** Runs `write`, and names `writer` to the watchers that hear of it. */
  attribute(writer: CallObserver | undefined, write: () => void): void {
    this.#writer = writer;
    try {
      write();
    } finally {
      this.#writer = undefined;
    }
  }

  /** Tells the watchers that read any of these keys. */
  notify(changedKeys: ReadonlySet<string>, cause: ChangeCause): void {
    const isInvalidated = this.#isInvalidated;
    this.#isInvalidated = undefined;
    for (const watcher of [...this.#watchers]) {
      const isAffected = isInvalidated?.(watcher) === true || overlap(changedKeys, watcher.operation.dependencies);
      // A watcher that was told earlier may have removed this one.
      if (isAffected && this.#watchers.has(watcher)) watcher.changed(cause, this.#writer);
    }
  }
}
