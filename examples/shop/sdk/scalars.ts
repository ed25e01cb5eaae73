export const dateTime = {
  decode: (wire: string): Date => new Date(wire),
  encode: (value: Date): string => value.toISOString(),
};
