import { withoutByteOrderMark } from './charsets.js';
import { otherCharset } from './decode-text.js';

/** Bytes, or text where the `Response` gives nothing else. */
export type Body = Uint8Array | string;

/** Resolves with `undefined` as soon as the body proves larger than `limit`. */
export async function readBody(
  response: Partial<Response>,
  limit: number,
  contentType: string | null,
): Promise<Body | undefined> {
  const reader = (response.body as Partial<ReadableStream<Uint8Array>> | null | undefined)?.getReader?.();
  if (!reader) {
    // React Native and node-fetch have no web stream here, so they can only be measured afterwards.
    const body = await readWhole(response, contentType);
    return body.length > limit ? undefined : body;
  }

  const chunks: Uint8Array[] = [];
  let size = 0;
  for (;;) {
    const { value: chunk } = await reader.read();
    // On Node, decoding once is several times faster than decoding a stream of chunks.
    if (!chunk) return concatenate(chunks, size);
    chunks.push(chunk);
    size += chunk.length;
    if (size > limit) {
      reader.cancel().catch(() => undefined);
      return undefined;
    }
  }
}

/** `text()` takes everything for UTF-8, and hides what was invalid, so bytes come first where they are cheap. */
async function readWhole(response: Partial<Response>, contentType: string | null): Promise<Body> {
  const hasBytesAtHand = Boolean(response.body) || !response.text;
  if (hasBytesAtHand && response.arrayBuffer) return new Uint8Array(await response.arrayBuffer());

  const bytes = otherCharset(contentType) ? await tryReadingBytes(response) : undefined;
  if (bytes) return bytes;
  if (response.text) return withoutByteOrderMark(await response.text());
  // A test's stand-in often has nothing but `json()`.
  return JSON.stringify((await response.json?.()) ?? null);
}

/** Older React Native has an `arrayBuffer()` that throws, and spends the body in doing so. */
async function tryReadingBytes(response: Partial<Response>): Promise<Uint8Array | undefined> {
  try {
    const buffer = await (response.clone?.() ?? response).arrayBuffer?.();
    return buffer ? new Uint8Array(buffer) : undefined;
  } catch {
    return undefined;
  }
}

function concatenate(chunks: readonly Uint8Array[], size: number): Uint8Array {
  const [first] = chunks;
  if (first?.length === size) return first;
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}
