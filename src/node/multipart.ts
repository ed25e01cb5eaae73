import { randomUUID } from 'node:crypto';

/** As browsers escape a name in a form, so that it cannot end its quotes or its header. */
function quote(name: string): string {
  return `"${name.replace(/["\r\n]/g, encodeURIComponent)}"`;
}

/** A form whose files are read only as fast as the socket takes them, and afresh each time it is sent. */
export class Multipart {
  readonly #boundary = `keel-${randomUUID()}`;
  readonly #parts: (Buffer | Blob)[] = [];

  get headers(): Record<string, string> {
    const length = this.#all().reduce((sum, part) => sum + (Buffer.isBuffer(part) ? part.length : part.size), 0);
    return { 'content-type': `multipart/form-data; boundary=${this.#boundary}`, 'content-length': String(length) };
  }

  append(name: string, value: string | Blob): void {
    const head = `--${this.#boundary}\r\nContent-Disposition: form-data; name=${quote(name)}`;
    if (typeof value === 'string') {
      this.#parts.push(Buffer.from(`${head}\r\n\r\n${value}\r\n`));
      return;
    }
    if (typeof value.stream !== 'function') {
      throw new TypeError(
        'nodeTransport cannot read a file in the variables, because it has no stream() method. Pass a Blob or a File, such as fs.openAsBlob gives.',
      );
    }
    const fileName = quote((value as Partial<File>).name ?? 'blob');
    const type = value.type || 'application/octet-stream';
    this.#parts.push(
      Buffer.from(`${head}; filename=${fileName}\r\nContent-Type: ${type}\r\n\r\n`),
      value,
      Buffer.from('\r\n'),
    );
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    for (const part of this.#all()) {
      if (Buffer.isBuffer(part)) yield part;
      else yield* part.stream() as unknown as AsyncIterable<Uint8Array>;
    }
  }

  #all(): (Buffer | Blob)[] {
    return [...this.#parts, Buffer.from(`--${this.#boundary}--\r\n`)];
  }
}
