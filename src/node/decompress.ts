import { Transform, type TransformCallback } from 'node:stream';
import zlib from 'node:zlib';

export const ACCEPT_ENCODING = 'gzip, br';

const MAX_ENCODINGS = 5;
const CHUNK_SIZE = 65_536;
// Lenient about a missing trailer and an empty body, as `fetch` is.
const LENIENT = { finishFlush: zlib.constants.Z_SYNC_FLUSH, chunkSize: CHUNK_SIZE };

const ZLIB_METHOD = 0x08;
const GZIP_FIRST_BYTE = 0x1f;

/** "deflate" means data with a zlib header, but some servers leave that out. The first byte tells which. */
class Inflate extends Transform {
  #inner?: Transform;

  override _transform(chunk: Buffer, _encoding: string, done: TransformCallback): void {
    this.#inner ??= this.#start(chunk[0] ?? 0);
    this.#inner.write(chunk, () => done());
  }

  override _flush(done: TransformCallback): void {
    if (!this.#inner || this.#inner.readableEnded) done();
    else this.#inner.once('end', done).end();
  }

  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.#inner?.destroy();
    done(error);
  }

  #start(firstByte: number): Transform {
    const hasHeader = (firstByte & 0x0f) === ZLIB_METHOD || firstByte === GZIP_FIRST_BYTE;
    return (hasHeader ? zlib.createUnzip(LENIENT) : zlib.createInflateRaw(LENIENT))
      .on('data', (chunk: Buffer) => this.push(chunk))
      .on('end', () => this.push(null))
      .on('error', (error) => this.destroy(error));
  }
}

function decoderFactory(encoding: string): (() => Transform) | undefined {
  switch (encoding) {
    case 'gzip':
    case 'x-gzip':
      return () => zlib.createUnzip(LENIENT);
    case 'deflate':
      return () => new Inflate();
    case 'br':
      return () => zlib.createBrotliDecompress({ ...LENIENT, finishFlush: zlib.constants.BROTLI_OPERATION_FLUSH });
    case 'zstd':
      // Node has it from 22.15.
      return (zlib as { createZstdDecompress?: () => Transform }).createZstdDecompress;
    default:
      return undefined;
  }
}

/** The streams that undo a `Content-Encoding`, piped in order. If one encoding is not known, none is undone. */
export function createDecoders(header: string | string[]): Transform[] {
  const encodings = String(header).toLowerCase().split(',');
  if (encodings.length > MAX_ENCODINGS) throw new Error(`The reply has more than ${MAX_ENCODINGS} content encodings.`);
  const factories = encodings
    .map((encoding) => encoding.trim())
    .filter((encoding) => encoding !== 'identity' && encoding !== '')
    .map(decoderFactory);
  if (!factories.every((create) => create !== undefined)) return [];

  const decoders = factories.reverse().map((create) => create());
  decoders.forEach((decoder, index) => decoders[index - 1]?.pipe(decoder));
  return decoders;
}
