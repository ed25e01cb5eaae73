import { isBytes, type Stream } from './file-kinds.js';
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
import { claimStream, type FileStream } from './file-stream.js';

type State =
  | { readonly status: 'unread' }
  /** Its first chunk is held, so a try that never connects leaves the file whole. */
  | { readonly status: 'open'; readonly first: Promise<Uint8Array | undefined> }
  | { readonly status: 'spent' };

const READ_BY_OTHERS =
  'is a stream that has been read already, or was given to another call, so the file was not sent. Pass a new stream.';
const SPENT =
  'is a stream that the first try used up, and the call has to be sent again (after a token refresh, a redirect or a retry). ' +
  'Call again with a new stream, or pass a Blob, such as fs.openAsBlob gives, which can be read twice.';

/** A file that can be read only once. */
export class StreamSource implements FileSource {
  readonly label: FileLabel;
  #state: State = { status: 'unread' };
  #inMemory?: Promise<readonly Uint8Array[]>;
  readonly #given: Stream;
  readonly #place: FilePlace;
  /** Absent if it belongs to another call. */
  readonly #stream: FileStream | undefined;

  constructor(stream: Stream, place: FilePlace) {
    this.label = labelOf(stream);
    this.#given = stream;
    this.#place = place;
    this.#stream = claimStream(stream);
  }

  get isSpent(): boolean {
    return this.#state.status === 'spent' && !this.#inMemory;
  }

  async open(): Promise<void> {
    await this.#firstChunk();
  }

  startReading(): ReadChunk {
    const readAhead = [this.#firstChunk()];
    this.#state = { status: 'spent' };
    return () => readAhead.pop() ?? this.#nextChunk();
  }

  readAll(): Promise<readonly Uint8Array[]> {
    this.#inMemory ??= collect(this.startReading());
    return this.#inMemory;
  }

  handOver(): Stream {
    this.#requireWhole();
    this.#state = { status: 'spent' };
    return this.#given;
  }

  close(): void {
    this.#state = { status: 'spent' };
    this.#stream?.close();
  }

  #firstChunk(): Promise<Uint8Array | undefined> {
    if (this.#state.status === 'open') return this.#state.first;
    this.#requireWhole();
    const first = this.#nextChunk();
    this.#state = { status: 'open', first };
    return first;
  }

  #requireWhole(): void {
    if (this.#state.status !== 'unread') throw unusableFile(this.#place, SPENT);
    if (this.#ownStream().wasRead()) throw unusableFile(this.#place, READ_BY_OTHERS);
  }

  #ownStream(): FileStream {
    if (!this.#stream) throw unusableFile(this.#place, READ_BY_OTHERS);
    return this.#stream;
  }

  async #nextChunk(): Promise<Uint8Array | undefined> {
    const step = await this.#ownStream()
      .next()
      .catch((cause: unknown) => {
        throw unreadableFile(this.#place, cause);
      });
    return step.done ? undefined : this.#toBytes(step.value);
  }

  #toBytes(chunk: unknown): Uint8Array {
    if (typeof chunk === 'string') return new TextEncoder().encode(chunk);
    if (typeof chunk === 'object' && chunk !== null && isBytes(chunk)) return viewOf(chunk);
    throw unusableFile(this.#place, 'is a stream of something other than bytes or text. Serialise its items first.');
  }
}
