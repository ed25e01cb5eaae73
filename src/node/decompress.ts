import type { Transform } from 'node:stream';
import { constants, createBrotliDecompress, createUnzip } from 'node:zlib';

export const ACCEPT_ENCODING = 'gzip, br';

const MAX_ENCODINGS = 5;

function decoderFor(encoding: string): Transform | undefined {
  // Lenient about a missing trailer and an empty body, as `fetch` is.
  if (encoding === 'br') {
    return createBrotliDecompress({ finishFlush: constants.BROTLI_OPERATION_FLUSH, chunkSize: 65_536 });
  }
  if (/^(x-gzip|gzip|deflate)$/.test(encoding)) {
    return createUnzip({ finishFlush: constants.Z_SYNC_FLUSH, chunkSize: 65_536 });
  }
  return undefined;
}

/** The streams that undo a `Content-Encoding`, piped in order. An encoding that is not known is left as it is. */
export function createDecoders(header: string | string[]): Transform[] {
  const encodings = String(header).toLowerCase().split(',');
  if (encodings.length > MAX_ENCODINGS) throw new Error(`The reply has more than ${MAX_ENCODINGS} content encodings.`);
  const decoders = encodings.reverse().flatMap((encoding) => decoderFor(encoding.trim()) ?? []);
  decoders.forEach((decoder, index) => decoders[index - 1]?.pipe(decoder));
  return decoders;
}
