import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import type { Schema } from './schema-model.js';

/** An argument that is already as the server takes it, such as a cursor from a reply, and so is not for a codec to encode. */
export class WireValue {
  constructor(readonly wire: unknown) {}
}

matchAcrossCopies(WireValue, 'WireValue');

/** With no codecs there is only one form, and the value stays plain. */
export function inWireForm(schema: Schema | undefined, wire: unknown): unknown {
  return schema?.codecs.size ? new WireValue(wire) : wire;
}
