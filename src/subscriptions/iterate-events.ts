import { BufferOverflowError } from '../errors/buffer-overflow-error.js';
import { mergeOptions, checkOption } from '../runtime/check-options.js';
import { abortReason, onAbort } from '../runtime/abort.js';
import type { Consumer } from './registry.js';
import type { IterateOptions } from './subscription.js';

/** Turns pushed events into an async iterator with a bounded buffer. */
export function iterateEvents(
  name: string,
  add: (consumer: Consumer) => () => void,
  reset: AbortSignal,
  options?: IterateOptions,
): AsyncIterableIterator<unknown> {
  const { signal, bufferSize, overflow = 'error' } = mergeOptions({ bufferSize: 1000 }, options);
  checkOption(/^(error|drop-(old|new)est)$/.test(overflow), 'overflow', '"error", "drop-oldest" or "drop-newest"');
  const buffer: unknown[] = [];
  const readers: ((result: Promise<IteratorResult<unknown>>) => void)[] = [];
  /** Present once no more events will come, and holds the error still to be thrown. */
  let ending: unknown[] | undefined;
  let leave: (() => void) | undefined;
  let stopListening: (() => void) | undefined;

  // eslint-disable-next-line @typescript-eslint/require-await -- a throw has to become a rejection
  const take = async (): Promise<IteratorResult<unknown>> => {
    // Neither an abort nor a logout waits for the buffer to empty.
    const cut = [signal, reset].find((one) => one?.aborted);
    if (cut && buffer.splice(0).length) ending = [abortReason(cut)];
    if (buffer.length) return { done: false, value: buffer.shift() };
    if (ending?.length) throw ending.pop();
    return { done: true, value: undefined };
  };
  const finish = (error?: unknown): void => {
    ending ??= error === undefined ? [] : [error];
    leave?.();
    stopListening?.();
    for (const reader of readers.splice(0)) reader(take());
  };

  if (signal?.aborted) finish(abortReason(signal));
  else {
    leave = add({
      handlesErrors: true,
      end: finish,
      error: finish,
      next(event) {
        if (event === null) return;
        buffer.push(event);
        readers.shift()?.(take());
        if (buffer.length <= bufferSize) return;
        if (overflow === 'drop-oldest') buffer.shift();
        else buffer.pop();
        if (overflow === 'error')
          finish(
            new BufferOverflowError(
              `More than ${bufferSize} events of ${name} are unread. Raise bufferSize or set overflow.`,
            ),
          );
      },
    });
    if (!ending) stopListening = onAbort(signal, finish);
  }

  return {
    next: () => (buffer.length || ending ? take() : new Promise((resolve) => readers.push(resolve))),
    return() {
      buffer.length = 0;
      ending = [];
      finish();
      return take();
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}
