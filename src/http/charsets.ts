// The charsets that are read on every runtime. Jest's jsdom has no TextDecoder, and React Native's knows only UTF-8.

/** The characters of the bytes 0x80 to 0x9F. Every other byte is its own code point. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** A leading byte with as many continuation bytes as it calls for, or a stray byte. */
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Engines limit the number of a call's arguments. */
const UNITS_PER_CALL = 8192;

function fromCodeUnits(units: Uint8Array | Uint16Array): string {
  let text = '';
  for (let start = 0; start < units.length; start += UNITS_PER_CALL) {
    text += String.fromCharCode(...units.subarray(start, start + UNITS_PER_CALL));
  }
  return text;
}

/** Drops a byte-order mark, and gives U+FFFD for what is invalid. */
export function decodeUtf8(bytes: Uint8Array): string {
  if (typeof TextDecoder === 'function') return new TextDecoder().decode(bytes);
  return withoutByteOrderMark(fromCodeUnits(bytes).replace(UTF8_SEQUENCE, decodeSequence));
}

function decodeSequence(sequence: string): string {
  try {
    return decodeURIComponent(sequence.replace(/[^]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
  } catch {
    return '\ufffd';
  }
}

export function withoutByteOrderMark(text: string): string {
  return text.startsWith('\ufeff') ? text.slice(1) : text;
}

export function decodeUtf16(bytes: Uint8Array, order: 'little-endian' | 'big-endian'): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = new Uint16Array(Math.floor(bytes.length / 2));
  return fromCodeUnits(units.map((_, index) => view.getUint16(index * 2, order === 'little-endian')));
}

/** What the web means by Latin-1 and ASCII too. */
export function decodeWindows1252(bytes: Uint8Array): string {
  return fromCodeUnits(bytes).replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252.charAt(byte.charCodeAt(0) - 0x80));
}
