import { vi } from 'vitest';

const realSetImmediate = setImmediate;

/** Lets every pending promise callback run. No timer is involved, real or fake. */
export const flush = () => new Promise((resolve) => realSetImmediate(resolve));

export function deferred() {
  let resolve, reject;
  const promise = new Promise((...settlers) => ([resolve, reject] = settlers));
  return { promise, resolve, reject };
}

/** The error that a promise rejects with. Fails if it resolves. */
export const rejection = (promise) =>
  promise.then(
    (value) => {
      throw new Error(`Expected a rejection, but got ${JSON.stringify(value)}.`);
    },
    (error) => error,
  );

/** A live view of how a promise stands. */
export function track(promise) {
  const view = { state: 'pending', value: undefined };
  promise.then(
    (value) => Object.assign(view, { state: 'resolved', value }),
    (value) => Object.assign(view, { state: 'rejected', value }),
  );
  return view;
}

export const silence = (level = 'error') => vi.spyOn(console, level).mockImplementation(() => undefined);

export const until = (check) => vi.waitFor(check, { timeout: 10_000, interval: 5 });
