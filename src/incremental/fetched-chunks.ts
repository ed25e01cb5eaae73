/** The body of a `Response`, piece by piece. */
export interface Chunks {
  /** Gives `undefined` at the end. */
  next(): Promise<Uint8Array | string | undefined>;
  cancel(): void;
}

type NodeStream = AsyncIterable<Uint8Array> & { destroy(): unknown };

const ignore = (): undefined => undefined;

export function chunksOf(response: Response): Chunks {
  const body = response.body as Partial<ReadableStream<Uint8Array> & NodeStream> | null | undefined;
  const reader = body?.getReader?.();
  if (reader) {
    return { next: async () => (await reader.read()).value, cancel: () => void reader.cancel().catch(ignore) };
  }

  // node-fetch has one of Node's streams here.
  const iterator = body?.destroy ? (body as NodeStream)[Symbol.asyncIterator]() : undefined;
  if (iterator) {
    return {
      next: async () => (await iterator.next()).value as Uint8Array | undefined,
      cancel: () => body?.destroy?.(),
    };
  }

  // React Native's own `fetch` gives a body only once it is whole.
  const reads = [() => response.text()];
  return { next: async () => reads.pop()?.(), cancel: ignore };
}
