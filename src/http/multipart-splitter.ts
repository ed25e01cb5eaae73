/** The boundary that a `multipart/mixed` content type names, or `undefined` for any other type. */
export function boundaryOf(contentType: string | null | undefined): string | undefined {
  if (!contentType || !/^\s*multipart\/mixed/i.test(contentType)) return undefined;
  const [, quoted, bare] = /;\s*boundary\s*=\s*(?:"([^"]+)"|([^;\s]+))/i.exec(contentType) ?? [];
  // GraphQL's incremental delivery has this as its default.
  return quoted ?? bare ?? '-';
}

/**
 * Cuts a `multipart/mixed` body, as it arrives, into the bodies of its parts. Unlike meros, it leaves the JSON to the
 * client's own `parse`, tells a closed body from one that was cut short, and looks at each character once.
 */
export class MultipartSplitter {
  #place: 'preamble' | 'parts' | 'closed' = 'preamble';
  /** The text since the last delimiter, less `#tail`. */
  #pending = '';
  /** The end of the text so far, in which a delimiter may have begun. The first needs no line break before it. */
  #tail = '\n';
  readonly #delimiter: string;

  constructor(boundary: string) {
    this.#delimiter = `\n--${boundary}`;
  }

  /** Whether the closing delimiter has come. */
  get isClosed(): boolean {
    return this.#place === 'closed';
  }

  /** The length of the part that is still arriving. */
  get pendingLength(): number {
    return this.#pending.length;
  }

  /** Gives the bodies of the parts that `chunk` completes, without the empty ones. */
  feed(chunk: string): string[] {
    const bodies: string[] = [];
    const text = this.#tail + chunk;
    let start = 0;
    while (!this.#closesAt(text, start)) {
      const end = text.indexOf(this.#delimiter, start);
      if (end < 0) break;
      const body = this.#place === 'parts' ? bodyOf(this.#pending + text.slice(start, end)) : '';
      if (body) bodies.push(body);
      this.#place = 'parts';
      this.#pending = '';
      start = end + this.#delimiter.length;
    }
    const tailStart = Math.max(start, text.length - this.#delimiter.length);
    if (!this.isClosed) this.#pending += text.slice(start, tailStart);
    this.#tail = text.slice(tailStart);
    return bodies;
  }

  /** The last delimiter is followed by two hyphens. */
  #closesAt(text: string, start: number): boolean {
    if (this.#place === 'parts' && this.#pending === '' && text.startsWith('--', start)) this.#place = 'closed';
    return this.isClosed;
  }
}

/** A part is the rest of its delimiter's line, its headers, an empty line and its body. */
function bodyOf(part: string): string {
  const emptyLine = /\n\r?\n/.exec(part);
  return emptyLine ? part.slice(emptyLine.index).trim() : '';
}
