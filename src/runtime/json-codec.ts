import { warn } from './guard.js';
import { findRoundedField } from './rounded-integer.js';

/** Reads and writes JSON in place of the global `JSON`, as a library for 64-bit numbers does. */
export interface JsonCodec {
  /** Reads a reply. A throw fails the call. */
  parse(text: string): unknown;
  /** Writes a request, whose variables may hold `BigInt`s. A throw fails the call before it is sent. */
  stringify(value: unknown): string | undefined;
}

/** A codec that is known to be whole. It is only given objects, which always have a JSON text. */
export interface ClientJson extends JsonCodec {
  stringify(value: unknown): string;
}

/** One client's codec: its `json` option, with `JSON` for what that lacks. */
export function resolveJson(option: Partial<JsonCodec> | undefined): ClientJson {
  const parse = option?.parse?.bind(option);
  const stringify = option?.stringify?.bind(option);
  if (option && !parse && !stringify) warn('The option json is ignored. Give it a parse and a stringify function.');
  return {
    parse: parse ?? createWatchfulParse(),
    stringify: (stringify ?? JSON.stringify) as ClientJson['stringify'],
  };
}

/** `JSON.parse`, which says so the first time that it rounds an integer. */
function createWatchfulParse(): JsonCodec['parse'] {
  let hasWarned = false;
  return (text) => {
    const value: unknown = JSON.parse(text);
    const field = hasWarned ? undefined : findRoundedField(text, value);
    if (field !== undefined) {
      hasWarned = true;
      warn(
        `The field ${JSON.stringify(field)} of a reply holds an integer too large for a JavaScript number, and it was rounded. ` +
          'To keep every digit, give the client the option json: { parse, stringify } from a library that reads 64-bit numbers.',
      );
    }
    return value;
  };
}
