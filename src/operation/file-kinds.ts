import { isReactNative } from '../runtime/is-react-native.js';
import { tagOf } from '../runtime/tag-of.js';

export type IsFile = (value: object) => boolean;

/** As much of Node's `Readable` as an upload needs. Those from packages such as `minipass` lack the optional parts. */
export interface NodeStream extends AsyncIterable<unknown> {
  readonly readableDidRead?: boolean;
  readonly readableEnded?: boolean;
  readonly readableFlowing?: boolean | null;
  on(event: 'error', listener: (error: unknown) => void): unknown;
  pause(): unknown;
  resume(): unknown;
  destroy?(): unknown;
}

export type Stream = NodeStream | ReadableStream<unknown>;

/** The default of the `isFile` option. */
export function isUploadable(value: object): boolean {
  if (isBlob(value) || isReactNativeFile(value)) return true;
  return (isBytes(value) || isStream(value)) && !hasChosenJsonForm(value);
}

export function isBlob(value: object): value is Blob {
  const tag = tagOf(value);
  return tag === 'Blob' || tag === 'File';
}

export function isBytes(value: object): value is ArrayBufferView | ArrayBufferLike {
  if (ArrayBuffer.isView(value)) return true;
  return 'byteLength' in value && /^(Shared)?ArrayBuffer$/.test(tagOf(value));
}

export function isStream(value: object): value is Stream {
  return isWebStream(value) || isNodeStream(value);
}

export function isWebStream(value: object): value is ReadableStream<unknown> {
  return typeof (value as Partial<ReadableStream>).getReader === 'function';
}

function isNodeStream(value: object): value is NodeStream {
  return typeof (value as { pipe?: unknown }).pipe === 'function' && 'on' in value && Symbol.asyncIterator in value;
}

export function isReactNativeFile({ uri, name, type }: { uri?: unknown; name?: unknown; type?: unknown }): boolean {
  if (!uri || !name || !type) return false;
  return isReactNative();
}

/** Every `Buffer` inherits a `toJSON`. Any other was written by someone who wants the value sent that way. */
function hasChosenJsonForm(value: object): boolean {
  if (!('toJSON' in value)) return false;
  const isBuffer = 'isBuffer' in value.constructor;
  return !isBuffer || Object.prototype.hasOwnProperty.call(value, 'toJSON');
}
