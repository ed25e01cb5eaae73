import { failAsUnknown } from './faults.js';
import type { Types } from './read-sdl.js';
import { isList, listItemOf } from './type-reference.js';

/** Converts one custom scalar. Neither function is given `null`. */
export interface Codec<Output = unknown, Input = never> {
  readonly decode: (wire: never) => Output;
  readonly encode: (value: Input) => unknown;
}

/** By the scalar's name. */
export type Codecs = ReadonlyMap<string, Codec>;

export type CodecTable = Readonly<Record<string, Codec | undefined>>;

export function readCodecs(types: Types, table: CodecTable = {}): Map<string, Codec> {
  const codecs = new Map<string, Codec>();
  for (const [name, codec] of Object.entries(table)) {
    if (codec === undefined) continue;
    if (types.get(name)?.kind !== 'scalar') {
      const scalars = [...types].filter(([, { kind }]) => kind === 'scalar').map(([scalar]) => scalar);
      failAsUnknown(name, scalars, { path: `codecs.${name}`, what: 'scalar in the schema' });
    }
    if (typeof codec?.decode !== 'function' || typeof codec.encode !== 'function') {
      throw new TypeError(`codecs.${name} is no codec. Give an object with the functions decode and encode.`);
    }
    codecs.set(name, codec);
  }
  return codecs;
}

/** For a schema that does not say which fields of this scalar are lists: every array is then taken for one. */
export function throughArrays(codec: Codec): Codec {
  function decode(wire: unknown): unknown {
    if (wire === null) return null;
    return Array.isArray(wire) ? wire.map(decode) : codec.decode(wire as never);
  }
  return { decode, encode: (value) => codec.encode(value) };
}

/** It goes into lists as deep as the type does and no deeper, because a scalar's own wire form may be an array. */
export function decodeLeaf(codec: Codec, reference: string, wire: unknown): unknown {
  if (wire === null || wire === undefined) return wire;
  if (!isList(reference) || !Array.isArray(wire)) return codec.decode(wire as never);
  return wire.map((item) => decodeLeaf(codec, listItemOf(reference), item));
}
