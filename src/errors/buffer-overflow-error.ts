import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** Thrown by a loop over {@link Subscription.iterate} that fell more than `bufferSize` events behind. */
export class BufferOverflowError extends Error {
  /** Tells this error from others, as `instanceof` does. */
  override readonly name = 'BufferOverflowError';
}

matchAcrossCopies(BufferOverflowError, 'BufferOverflowError');
