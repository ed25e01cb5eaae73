import type { ScalarCodec } from 'graphql-keel/codegen';

export const dateTime: ScalarCodec<Date> = {
  decode: (wire) => new Date(wire),
  encode: (value) => value.toISOString(),
};

export const money = {
  decode: (wire: string): bigint => BigInt(wire),
  encode: (cents: bigint): string => cents.toString(),
};
