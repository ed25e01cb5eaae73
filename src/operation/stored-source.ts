import { isBlob, isBytes, isStream } from './file-kinds.js';
import {
  collect,
  labelOf,
  unreadableFile,
  unusableFile,
  viewOf,
  type FileLabel,
  type FilePlace,
  type FileSource,
  type ReadChunk,
} from './file-source.js';
import { wrapStream, type FileStream } from './file-stream.js';

/** Polyfills have only some of a `Blob`'s methods, and the `stream()` of some gives a Node stream. */
interface BlobLike {
  readonly size?: number;
  stream?(): object;
  arrayBuffer?(): Promise<ArrayBuffer>;
}

/** A file that can be read again for each try: bytes, or a `Blob`. */
export class StoredSource implements FileSource {
  readonly label: FileLabel;
  readonly size?: number;
  readonly isSpent = false;
  readonly #given: BlobLike;
  readonly #place: FilePlace;
  /** Like the other variables, bytes are sent as they were when the call was made. */
  readonly #bytes?: Uint8Array;
  /** One for each read. That of a `Blob` on disk holds a descriptor. */
  readonly #streams: FileStream[] = [];

  constructor(file: object, place: FilePlace) {
    this.label = labelOf(file);
    this.#given = file;
    this.#place = place;
    this.#bytes = isBytes(file) ? viewOf(file).slice() : undefined;
    this.size = this.#bytes?.length ?? this.#given.size;
  }

  open(): Promise<void> {
    if (this.#bytes !== undefined || canRead(this.#given)) return Promise.resolve();
    const problem = 'is a file that cannot be read, because it has no stream() method. Pass a Blob, bytes or a stream.';
    return Promise.reject(unusableFile(this.#place, problem));
  }

  startReading(): ReadChunk {
    const read = this.#bytes ? inOneChunk(Promise.resolve(this.#bytes)) : this.#readBlob();
    return () =>
      read().catch((cause: unknown) => {
        throw unreadableFile(this.#place, cause);
      });
  }

  async readAll(): Promise<readonly Uint8Array[]> {
    await this.open();
    return collect(this.startReading());
  }

  handOver(): unknown {
    return this.#given;
  }

  close(): void {
    for (const stream of this.#streams) stream.close();
  }

  #readBlob(): ReadChunk {
    const blob = this.#given;
    const stream = blob.stream?.();
    if (!stream || !isStream(stream)) {
      return inOneChunk((blob.arrayBuffer?.() ?? readWithFileReader(blob as Blob)).then(viewOf));
    }
    const chunks = wrapStream(stream);
    this.#streams.push(chunks);
    return async () => (await chunks.next()).value as Uint8Array | undefined;
  }
}

export function hasReadMethod(blob: BlobLike): boolean {
  return typeof blob.stream === 'function' || typeof blob.arrayBuffer === 'function';
}

function canRead(blob: BlobLike): boolean {
  return hasReadMethod(blob) || (typeof FileReader === 'function' && isBlob(blob));
}

function inOneChunk(bytes: Promise<Uint8Array>): ReadChunk {
  const unread = [bytes];
  return async () => unread.pop();
}

/** The only way to read a `Blob` of jsdom's. */
function readWithFileReader(blob: Blob): Promise<ArrayBuffer> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error ?? new Error('FileReader gave no reason.'));
    reader.readAsArrayBuffer(blob);
  });
}
