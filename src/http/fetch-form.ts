import { isBytes, isReactNativeFile, isStream, type IsFile } from '../operation/file-kinds.js';
import { hasReadMethod } from '../operation/stored-source.js';
import type { UploadedFile } from '../operation/upload.js';
import type { UploadForm } from './encode-request.js';

interface FormOptions {
  readonly FormData?: new () => FormData;
  readonly isFile?: IsFile;
}

/** The `form-data` package, which takes Node's streams and Buffers but no `Blob`. */
interface NodeForm {
  append(name: string, value: unknown, label: { filename: string; contentType?: string }): void;
}

/** Fills a `FormData` for `fetch`. What that cannot take as it is, is read into memory. */
export async function toFormData({ fields, files }: UploadForm, options: FormOptions): Promise<FormData> {
  const form = new (options.FormData ?? FormData)();
  for (const [name, text] of Object.entries(fields)) form.append(name, text);

  for (const [name, upload] of Object.entries(files)) {
    if (goesAsItIs(upload.file, form, options)) form.append(name, upload.source.handOver() as Blob);
    else if (isNodeForm(form)) await appendToNodeForm(form, name, upload);
    else form.append(name, await toBlob(upload), upload.source.label.name);
  }
  return form;
}

function goesAsItIs(file: object, form: FormData, options: FormOptions): boolean {
  // Whoever gives both options has matched the files to the form.
  if (options.FormData && options.isFile) return true;
  if (isBytes(file) || isStream(file)) return false;
  if (isReactNativeFile(file) || !hasReadMethod(file)) return true;
  return options.FormData ? !isNodeForm(form) : isBuiltInBlob(file);
}

function isNodeForm(form: object): boolean {
  return 'getBoundary' in form && 'pipe' in form;
}

/** `FormData` would send a polyfill's as the text "[object File]". Unlike `instanceof`, this passes another frame's. */
function isBuiltInBlob(file: object): boolean {
  try {
    Blob.prototype.slice.call(file, 0, 0);
    return true;
  } catch {
    return false;
  }
}

async function toBlob({ source }: UploadedFile): Promise<Blob> {
  return new Blob([...(await source.readAll())] as BlobPart[], { type: source.label.type });
}

async function appendToNodeForm(form: NodeForm, name: string, { source }: UploadedFile): Promise<void> {
  // That package runs only on Node. It would not hear of a stream's failure before it was given the stream.
  const { Buffer } = globalThis as unknown as { Buffer: { concat(chunks: readonly Uint8Array[]): unknown } };
  const { name: filename, type: contentType } = source.label;
  form.append(name, Buffer.concat(await source.readAll()), { filename, contentType });
}
