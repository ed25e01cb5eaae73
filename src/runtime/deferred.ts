export interface Deferred {
  readonly promise: Promise<void>;
  /** Resolves the promise, or with an error rejects it. */
  readonly settle: (error?: Error) => void;
}

/** A promise that is settled from outside, and whose rejection is safe to ignore. */
export function defer(): Deferred {
  let settle!: Deferred['settle'];
  const promise = new Promise<void>((resolve, reject) => {
    settle = (error) => {
      if (error) reject(error);
      else resolve();
    };
  });
  promise.catch(() => undefined);
  return { promise, settle };
}
