import { randomUUID } from 'node:crypto';
import type { UploadForm } from '../http/encode-request.js';
import type { FileSource } from '../operation/file-source.js';

/** As browsers escape a name in a form, so that it cannot end its quotes or its header. */
function quote(name: string): string {
  return `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
}

async function* chunksOf(source: FileSource): AsyncGenerator<Uint8Array> {
  const read = source.startReading();
  for (let chunk = await read(); chunk; chunk = await read()) yield chunk;
}

/** A form whose files are read only as fast as the socket takes them, and afresh each time it is sent. */
export class Multipart {
  /** Why a file could not be sent. The request then fails through no fault of the network. */
  fileError?: Error;
  readonly #boundary = `keel-${randomUUID()}`;
  readonly #parts: (Buffer | FileSource)[] = [];

  constructor({ fields, files }: UploadForm) {
    for (const [name, text] of Object.entries(fields)) {
      this.#parts.push(Buffer.from(`${this.#head(name)}\r\n\r\n${text}\r\n`));
    }
    for (const [name, { source }] of Object.entries(files)) {
      const { name: fileName, type } = source.label;
      const head = `${this.#head(name)}; filename=${quote(fileName)}\r\nContent-Type: ${type}\r\n\r\n`;
      this.#parts.push(Buffer.from(head), source, Buffer.from('\r\n'));
    }
    this.#parts.push(Buffer.from(`--${this.#boundary}--\r\n`));
  }

  get headers(): Record<string, string> {
    const type = { 'content-type': `multipart/form-data; boundary=${this.#boundary}` };
    const sizes = this.#parts.map((part) => (Buffer.isBuffer(part) ? part.length : part.size));
    if (!sizes.every((size) => size !== undefined)) return type;
    return { ...type, 'content-length': String(sizes.reduce((sum, size) => sum + size, 0)) };
  }

  /** Comes before each request. A server starts an operation before its files arrive, so a missing one must stop it. */
  async open(): Promise<void> {
    try {
      for (const part of this.#parts) {
        if (!Buffer.isBuffer(part)) await part.open();
      }
    } catch (error) {
      this.fileError = error as Error;
      throw error;
    }
  }

  /** Not a `Readable`, which would read ahead, and so spend a stream on a request that never connects. */
  async *chunks(): AsyncGenerator<Uint8Array> {
    try {
      for (const part of this.#parts) yield* Buffer.isBuffer(part) ? [part] : chunksOf(part);
    } catch (error) {
      this.fileError = error as Error;
      throw error;
    }
  }

  #head(name: string): string {
    return `--${this.#boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`;
  }
}
