import { SchemaError } from './schema-error.js';

/**
 * A file's text, or its bytes in UTF-8 or UTF-16.
 *
 * @inline
 */
type Contents = string | Uint8Array | ArrayBuffer;

/** One file of SDL or introspection, as text or bytes. Give it as `{ name, contents }` to have errors name it. */
export type SchemaFile =
  | Contents
  | {
      /**
       * The file's name, which errors show.
       */
      readonly name: string;
      /**
       * The file's text, or its bytes in UTF-8 or UTF-16.
       */
      readonly contents: Contents;
    };

/** SDL in one file or several, or introspection as a file or as parsed JSON, with or without `data` around it. */
export type SchemaSource =
  | SchemaFile
  | readonly SchemaFile[]
  | {
      /** The `__schema` field of an introspection query's result. */
      readonly __schema: unknown;
    }
  | {
      /** The `data` of the reply to an introspection query. */
      readonly data: unknown;
    };

export interface TextFile {
  readonly name: string;
  readonly text: string;
}

function encodingOf([first, second]: Uint8Array): string {
  // A schema begins with an ASCII character, so a zero byte gives UTF-16 away even with no byte-order mark.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second) ? 'utf-16be' : 'utf-8';
}

function decode(bytes: Uint8Array, file: string): string {
  const encoding = encodingOf(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const line = new TextDecoder(encoding).decode(bytes).split('\ufffd')[0]?.split('\n').length;
    throw new SchemaError([
      { file, line, message: `This is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.` },
    ]);
  }
}

export function readFile(file: SchemaFile, fallbackName: string): TextFile {
  const { name, contents } =
    typeof file === 'object' && file && 'contents' in file ? file : { name: fallbackName, contents: file };
  const bytes = contents instanceof ArrayBuffer ? new Uint8Array(contents) : contents;
  if (typeof bytes !== 'string' && !ArrayBuffer.isView(bytes)) {
    throw new TypeError(
      'A schema must be SDL or introspection JSON: text, bytes, { name, contents }, or a list of those.',
    );
  }
  const text = (typeof bytes === 'string' ? bytes : decode(bytes, name)).replace(/^\ufeff/, '');
  if (text.slice(0, 8).includes('\0')) {
    throw new SchemaError([
      { file: name, message: 'This is UTF-32, or UTF-16 that was read as UTF-8. Pass its bytes, or save it as UTF-8.' },
    ]);
  }
  return { name, text };
}
