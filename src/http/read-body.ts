/** Resolves with `undefined` as soon as the body proves larger than `limit`. */
export async function readBody(response: Response, limit: number): Promise<string | undefined> {
  // React Native and node-fetch have no web stream here, so they can only be measured afterwards.
  const reader = (response.body as Partial<ReadableStream<Uint8Array>> | null)?.getReader?.();
  if (!reader) {
    const text = await response.text();
    return text.length > limit ? undefined : text;
  }

  const chunks: Uint8Array[] = [];
  let size = 0;
  for (;;) {
    const { value: chunk } = await reader.read();
    // On Node, decoding once is several times faster than decoding a stream of chunks.
    if (!chunk) return new TextDecoder().decode(concatenate(chunks, size));
    chunks.push(chunk);
    size += chunk.length;
    if (size > limit) {
      reader.cancel().catch(() => undefined);
      return undefined;
    }
  }
}

function concatenate(chunks: readonly Uint8Array[], size: number): Uint8Array | undefined {
  if (chunks.length <= 1) return chunks[0];
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
