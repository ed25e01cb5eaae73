import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** The consumer of `iterate` fell more than `bufferSize` events behind. */
export class BufferOverflowError extends Error {
  override readonly name = 'BufferOverflowError';
}

matchAcrossCopies(BufferOverflowError, 'BufferOverflowError');
