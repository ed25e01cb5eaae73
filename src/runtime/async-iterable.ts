/** What `for await` can loop over. Hermes has no `Symbol.asyncIterator`, and Babel's loop then looks for a string. */
export function asyncIterable<Iterator extends AsyncIterator<unknown>>(
  getIterator: () => Iterator,
): { [Symbol.asyncIterator](): Iterator } {
  const key: typeof Symbol.asyncIterator = Symbol.asyncIterator ?? '@@asyncIterator';
  return { [key]: getIterator };
}
