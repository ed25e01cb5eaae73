/** Where the real values are. A `Map` will do. */
export interface Table<Value> {
  get(key: string): Value | undefined;
  set(key: string, value: Value): unknown;
  delete(key: string): unknown;
}

/** How each value that a change has touched looked before it. */
export type Before<Value> = ReadonlyMap<string, Value | undefined>;

/** Values by key, with optimistic layers over them. */
export class LayeredStore<Value> {
  /** Each layer is a write, run again after every change so that it always stands on what is really below it. */
  readonly layers = new Set<() => void>();
  readonly #base: Table<Value>;
  /** What the layers have written. `undefined` stands for what they have removed. */
  #overlay = new Map<string, Value | undefined>();
  #phase: 'idle' | 'changing' | 'layering' = 'idle';
  #before?: Map<string, Value | undefined>;

  constructor(base: Table<Value>) {
    this.#base = base;
  }

  /** Whether what is written now belongs to a layer, and so will go again. */
  get isInLayer(): boolean {
    return this.#phase === 'layering';
  }

  get(key: string): Value | undefined {
    const isOverlaid = this.#overlay.size > 0 && this.#overlay.has(key);
    return isOverlaid ? this.#overlay.get(key) : this.#base.get(key);
  }

  set(key: string, value: Value | undefined): void {
    if (this.#before && !this.#before.has(key)) this.#before.set(key, this.get(key));
    if (this.isInLayer) this.#overlay.set(key, value);
    else if (value === undefined) this.#base.delete(key);
    else this.#base.set(key, value);
  }

  /**
   * Runs `change` on what lies under the layers, and calls `done` even if it throws halfway. A change made from inside
   * another, or from a layer, is part of that.
   */
  transact(change: () => void, done?: (before: Before<Value>) => void): void {
    if (this.#phase !== 'idle') {
      change();
      return;
    }
    const before = this.#overlay;
    this.#before = done ? before : undefined;
    this.#overlay = new Map();
    this.#phase = 'changing';
    try {
      change();
    } finally {
      this.#phase = 'layering';
      for (const layer of this.layers) layer();
      this.#phase = 'idle';
      this.#before = undefined;
      done?.(before);
    }
  }
}
