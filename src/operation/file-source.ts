import { describe, type PreparedDocument } from './document.js';

/** Where a file stood, for messages. */
export interface FilePlace {
  readonly document: PreparedDocument;
  readonly path: string;
}

/** What a form says about a file. */
export interface FileLabel {
  readonly name: string;
  readonly type: string;
}

/**
 * Gives the next chunk, or `undefined` at the end of the file. It rejects rather than end early. Hermes has no async
 * generators, which would be the usual way to say this.
 */
export type ReadChunk = () => Promise<Uint8Array | undefined>;

/** One file of one call, whatever the caller holds it in. It lasts through all of that call's tries. */
export interface FileSource {
  readonly label: FileLabel;
  /** In bytes. A stream's is not known. */
  readonly size?: number;
  /** Whether a try has used it up. */
  readonly isSpent: boolean;
  /** Rejects if it is clear by now that the file cannot be sent whole. It uses nothing up. */
  open(): Promise<void>;
  startReading(): ReadChunk;
  /** The whole file, in memory. */
  readAll(): Promise<readonly Uint8Array[]>;
  /** The caller's own object, for a form that reads it by itself. */
  handOver(): unknown;
  close(): void;
}

export function labelOf(file: object): FileLabel {
  const { name, filename, path, type } = file as Partial<Record<string, unknown>>;
  // The path of a stream from `fs` may be a Buffer.
  const hasPath = typeof path === 'string' || ArrayBuffer.isView(path);
  const nameOnDisk = hasPath ? (path as { toString(): string }).toString().split(/[/\\]/).pop() : undefined;
  const isMediaType = typeof type === 'string' && /^[ -~]+$/.test(type);
  return {
    name:
      [name, filename, nameOnDisk].find((text): text is string => typeof text === 'string' && text !== '') ?? 'blob',
    type: isMediaType ? type : 'application/octet-stream',
  };
}

/** The same memory, not a copy. */
export function viewOf(bytes: ArrayBufferView | ArrayBufferLike): Uint8Array {
  if (!ArrayBuffer.isView(bytes)) return new Uint8Array(bytes);
  return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export async function collect(read: ReadChunk): Promise<Uint8Array[]> {
  const all: Uint8Array[] = [];
  for (let chunk = await read(); chunk; chunk = await read()) all.push(chunk);
  return all;
}

export function unusableFile({ document, path }: FilePlace, problem: string): TypeError {
  return new TypeError(`In ${describe(document)}, ${path} ${problem}`);
}

export function unreadableFile({ document, path }: FilePlace, cause: unknown): Error {
  const reason = (Object(cause) as Partial<Error>).message ?? String(cause);
  return new Error(`In ${describe(document)}, the file at ${path} could not be read: ${reason}`, { cause });
}
