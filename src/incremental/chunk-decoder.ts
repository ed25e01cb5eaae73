import { decodeUtf8 } from '../http/charsets.js';

const SPACE = 0x20;

/** How many bytes at the end may be the start of a character. One has four at most, and its first is 0xC0 or more. */
function unfinishedLength(bytes: Uint8Array): number {
  for (let length = 1; length <= 3; length++) {
    const byte = bytes[bytes.length - length] ?? 0;
    if (byte < 0x80) return 0;
    if (byte >= 0xc0) return length;
  }
  return 0;
}

/** Decodes UTF-8 that is cut anywhere. Not every runtime has a `TextDecoder`, or one with the `stream` option. */
export function createChunkDecoder(): (chunk: Uint8Array) => string {
  let held = new Uint8Array();
  return (chunk) => {
    // The space keeps a U+FEFF at the start of a chunk from being dropped as a byte-order mark.
    const bytes = new Uint8Array(1 + held.length + chunk.length);
    bytes[0] = SPACE;
    bytes.set(held, 1);
    bytes.set(chunk, 1 + held.length);
    const end = bytes.length - unfinishedLength(bytes);
    held = bytes.slice(end);
    return decodeUtf8(bytes.subarray(0, end)).slice(1);
  };
}
