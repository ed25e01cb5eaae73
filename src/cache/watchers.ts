import type { CallObserver } from '../client/method-definition.js';
import type { ChangeCause, Watcher } from '../observers/watchable-cache.js';

/** The later of these covers the earlier. */
const CAUSES: readonly ChangeCause[] = ['write', 'removal', 'stale'];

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
  /** Present during a batch. */
  #toTell?: Map<Watcher, ChangeCause>;

  get isEmpty(): boolean {
    return this.#watchers.size === 0;
  }

  get all(): Watcher[] {
    return [...this.#watchers];
  }

  /** Returns a function that removes it. */
  add(watcher: Watcher): () => void {
    this.#watchers.add(watcher);
    return () => {
      this.#watchers.delete(watcher);
    };
  }

  /** Those that read any of these keys. */
  reading(keys: ReadonlySet<string>): Watcher[] {
    return keys.size === 0 ? [] : this.all.filter(({ operation }) => overlap(keys, operation.dependencies));
  }

  /**
   * Holds back what watchers are told until `change` has ended, so that each hears of it once and sees it whole.
   * `writer` is named to them.
   */
  batch(change: () => void, writer?: CallObserver): void {
    if (this.#toTell) {
      change();
      return;
    }
    const toTell = new Map<Watcher, ChangeCause>();
    this.#toTell = toTell;
    try {
      change();
    } finally {
      this.#toTell = undefined;
      for (const [watcher, cause] of toTell) {
        // A watcher that was told earlier may have removed this one.
        if (this.#watchers.has(watcher)) watcher.changed(cause, writer);
      }
    }
  }

  tell(watchers: readonly Watcher[], cause: ChangeCause): void {
    this.batch(() => {
      for (const watcher of watchers) {
        const earlier = this.#toTell?.get(watcher) ?? cause;
        this.#toTell?.set(watcher, CAUSES.indexOf(earlier) > CAUSES.indexOf(cause) ? earlier : cause);
      }
    });
  }
}
