import { describe } from '../operation/document.js';
import type { Operation } from '../operation/operation.js';
import { createWarnOnce } from '../runtime/warn-once.js';
import { decodeUtf16, decodeUtf8, decodeWindows1252 } from './charsets.js';

/** Turns a reply's bytes into text, by its byte-order mark or else the charset in its content type. */
export type DecodeText = (operation: Operation, bytes: Uint8Array, contentType?: string | null) => string;

interface Decoded {
  readonly text: string;
  /** Why the text may differ from what the server meant. */
  readonly flaw?: string;
}

const REPLACEMENT = '\ufffd';
const LATIN_LABEL = /^((us-)?ascii|iso[-_]?8859[-_]?1|latin-?1|(windows-|cp)1252)$/;

/** The charset that a content type names, in lower case, unless it is UTF-8. */
export function otherCharset(contentType: string | null | undefined): string | undefined {
  const label = /;\s*charset\s*=\s*["']?([\w.:-]+)/i.exec(contentType ?? '')?.[1]?.toLowerCase();
  return label === 'utf-8' || label === 'utf8' ? undefined : label;
}

/** One for each transport, which warns once of text that it cannot read faithfully. */
export function createDecodeText(): DecodeText {
  const warnOnce = createWarnOnce();
  return ({ document }, bytes, contentType) => {
    const { text, flaw } = decode(bytes, otherCharset(contentType));
    if (flaw) {
      const advice = 'Have the server send UTF-8, or name the charset that it uses in its content-type.';
      warnOnce(`The reply to the ${describe(document)} ${flaw}. ${advice}`, flaw);
    }
    return text;
  };
}

function decode(bytes: Uint8Array, charset: string | undefined): Decoded {
  const [first, second] = [bytes[0], bytes[1]];
  if (first === 0xff && second === 0xfe) return { text: decodeUtf16(bytes.subarray(2), 'little-endian') };
  if (first === 0xfe && second === 0xff) return { text: decodeUtf16(bytes.subarray(2), 'big-endian') };
  const hasUtf8Mark = first === 0xef && second === 0xbb;
  if (charset === undefined || hasUtf8Mark) return asUtf8(bytes);

  if (charset.startsWith('utf-16')) {
    // JSON begins with an ASCII character, whose zero byte gives the order. With none, the label is wrong.
    if (first !== 0 && second !== 0) return asUtf8(bytes);
    return { text: decodeUtf16(bytes, first === 0 ? 'big-endian' : 'little-endian') };
  }
  if (LATIN_LABEL.test(charset)) {
    // Servers put this label on UTF-8 by default, and real Latin-1 text is hardly ever valid UTF-8 as well.
    const utf8 = asUtf8(bytes);
    return utf8.flaw ? { text: decodeWindows1252(bytes) } : utf8;
  }
  return asNamed(bytes, charset);
}

function asUtf8(bytes: Uint8Array): Decoded {
  const text = decodeUtf8(bytes);
  const hasReplaced = text.includes(REPLACEMENT) && text.split(REPLACEMENT).length - 1 > countSentReplacements(bytes);
  return hasReplaced ? { text, flaw: invalidBytes('UTF-8') } : { text };
}

/** How often the server itself has sent U+FFFD. Not every `TextDecoder` has the `fatal` option that would tell. */
function countSentReplacements(bytes: Uint8Array): number {
  let count = 0;
  for (let index = bytes.indexOf(0xef); index >= 0; index = bytes.indexOf(0xef, index + 1)) {
    if (bytes[index + 1] === 0xbf && bytes[index + 2] === 0xbd) count++;
  }
  return count;
}

function asNamed(bytes: Uint8Array, charset: string): Decoded {
  try {
    const text = new TextDecoder(charset).decode(bytes);
    return text.includes(REPLACEMENT) ? { text, flaw: invalidBytes(charset) } : { text };
  } catch {
    const text = decodeUtf8(bytes);
    if (bytes.every((byte) => byte < 0x80)) return { text };
    return { text, flaw: `names the charset ${charset}, which this runtime cannot decode, and was read as UTF-8` };
  }
}

function invalidBytes(charset: string): string {
  return `has bytes that are not valid ${charset}, which were read as U+FFFD`;
}
