/** A value, or a promise of one. */
export type MaybePromise<T> = T | PromiseLike<T>;

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';
}

type AllAwaited<Values> = { -readonly [Index in keyof Values]: Awaited<Values[Index]> };

/** Like `Promise.all(values).then(use)`, but at once if none of the values is a promise, as is usual for a token. */
export function withAll<const Values extends readonly unknown[], Result>(
  values: Values,
  use: (awaited: AllAwaited<Values>) => Result,
): MaybePromise<Result> {
  return values.some(isThenable) ? Promise.all(values).then(use) : use(values as AllAwaited<Values>);
}
