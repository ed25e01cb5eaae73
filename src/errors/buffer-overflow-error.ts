/** The consumer of `iterate` fell more than `bufferSize` events behind. */
export class BufferOverflowError extends Error {
  override readonly name = 'BufferOverflowError';
}
