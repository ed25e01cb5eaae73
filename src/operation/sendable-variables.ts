import type { JsonCodec } from '../runtime/json-codec.js';
import { describe, type PreparedDocument } from './document.js';
import { toWireVariables, type WireVariables } from './variables.js';

export interface SendingRules {
  readonly isFile?: Parameters<typeof toWireVariables>[2];
  /** The client's `json` option, as it was given. */
  readonly json?: Partial<JsonCodec>;
}

/** Wire variables that this client can write: a `BigInt` passes only if it has a `stringify` of its own. */
export function toSendableVariables(
  document: PreparedDocument,
  input: unknown,
  { isFile, json }: SendingRules = {},
): WireVariables {
  const wire = toWireVariables(document, input, isFile);
  if (wire.bigIntAt !== undefined && !json?.stringify) {
    throw new TypeError(
      `In ${describe(document)}, ${wire.bigIntAt} is a BigInt, which JSON cannot carry. Convert it to text or a number, or give the client a json option that writes it.`,
    );
  }
  return wire;
}
