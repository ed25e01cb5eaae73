import { hiddenSlot } from '../runtime/hidden-slot.js';
import type { PreparedDocument } from './document.js';
import { isStream, type IsFile } from './file-kinds.js';
import type { FilePlace, FileSource } from './file-source.js';
import { claimStream } from './file-stream.js';
import type { Operation } from './operation.js';
import { StoredSource } from './stored-source.js';
import { StreamSource } from './stream-source.js';
import type { Files } from './variables.js';

/** Kept with the paths of a file, which stay the same list in a map that a middleware has copied or filtered. */
const sources = /* @__PURE__ */ hiddenSlot<{ readonly file: unknown; readonly source: FileSource }>('upload');

export interface UploadedFile {
  /** The caller's own object, which is also what middleware and other transports see. */
  readonly file: object;
  readonly source: FileSource;
}

/** Gives each file its source, which is the same for all of a call's tries. */
export function filesOf(document: PreparedDocument, files: Files): UploadedFile[] {
  return [...files].map(([given, paths]) => {
    const file = Object(given) as object;
    const known = sources.find(paths);
    if (known && known.file === given) return { file, source: known.source };
    const source = createSource(file, { document, path: paths[0] ?? 'variables' });
    if (!known && Object.isExtensible(paths)) sources.set(paths, { file: given, source });
    return { file, source };
  });
}

function createSource(file: object, place: FilePlace): FileSource {
  return isStream(file) ? new StreamSource(file, place) : new StoredSource(file, place);
}

/** Takes charge of a call's files as it begins. Returns what frees them when it ends. */
export function holdFiles(document: PreparedDocument, files: Files): () => void {
  const held = filesOf(document, files);
  return () => {
    for (const { source } of held) source.close();
  };
}

export function hasSpentStream({ files }: Operation): boolean {
  return [...(files?.values() ?? [])].some((paths) => sources.find(paths)?.source.isSpent);
}

/**
 * Frees the streams of a call that failed before it could hold them. It looks only into lists and plain objects: an
 * instance of a class may lead to a stream that was never meant to be sent, such as a connection.
 */
export function discardStreams(variables: unknown, isFile: IsFile): void {
  const values = new Set([variables]);
  for (const value of values) {
    if (typeof value !== 'object' || value === null) continue;
    if (isStream(value)) {
      if (isFile(value)) claimStream(value)?.close();
    } else if (Array.isArray(value) || Object.getPrototypeOf(value) === Object.prototype) {
      for (const part of Object.values(value)) values.add(part);
    }
  }
}
