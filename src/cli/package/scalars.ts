import { isScalarType, isSpecifiedScalarType, type GraphQLSchema } from 'graphql';
import type { ScalarTypes } from '../../codegen/config.js';

/** Both by a scalar's name in lower case, with no underscores. */
const CODECS: readonly [names: RegExp, exportName: string][] = [
  [/^(iso(8601)?|aws|precise|offset|utc)?datetime(iso|utc|offset|tz)?$|^(timestamptz|instant|isodate)$/, 'dateTime'],
  [/^(iso8601|aws|local|timeless|calendar)?date(only)?$/, 'date'],
];
const TYPES: readonly [names: RegExp, type: string][] = [
  [/^(aws)?(uuid|guid|ulid|cuid|objectid|ur[il]|email(address)?|phone(number)?|ip(v[46]|address)?)$/, 'string'],
  [
    /^(html|markdown|cursor|jwt|base64(string)?|citext|jsonstring|awsjson|semver|hexcolorcode|nonemptystring)$/,
    'string',
  ],
  [/^((country|currency)(code)?|locale|timezone|postalcode|git(objectid|refname|sshremote|timestamp))$/, 'string'],
  // With no time zone, these name no instant.
  [/^((local|aws)?time|(local|naive)datetime|(iso8601)?duration)$/, 'string'],
  [/^((non)?(positive|negative)|unsigned)(int|float)$|^(safeint|smallint|short|port|latitude|longitude)$/, 'number'],
  // Servers differ on whether these travel as numbers or as text, and on a timestamp's unit.
  [/^(bigint(eger)?|long|u?int64|(big)?decimal|numeric|float8|(aws|unix)?timestamp)$/, 'string | number'],
  [/^jsonobject$/, '{ [key: string]: unknown }'],
  [/^(jsonb?|any)$/, 'unknown'],
  // By its full name, since the schema may have a Blob of its own.
  [/^(file)?upload$/, 'globalThis.Blob'],
];

export const SCALARS_FILE = `// How custom scalars are converted. "codecs" in graphql-keel.json says which scalar uses which.

/** An instant, as ISO 8601 text. */
export const dateTime = {
  decode: (wire: string): Date => new Date(wire),
  encode: (value: Date): string => new Date(value).toISOString(),
};

/** A day, as 2030-01-31, which becomes its midnight in UTC. Any other time is sent in full, and never rounded to a day. */
export const date = {
  decode: dateTime.decode,
  encode: (value: Date): string => dateTime.encode(value).replace('T00:00:00.000Z', ''),
};
`;

export function customScalarsOf(schema: GraphQLSchema): string[] {
  return Object.values(schema.getTypeMap())
    .filter((type) => isScalarType(type) && !isSpecifiedScalarType(type))
    .map(({ name }) => name)
    .sort();
}

/** The plugin's settings for those of these scalars that are well known. */
export function settingsForScalars(scalars: readonly string[]): {
  codecs: Record<string, string>;
  scalars: ScalarTypes;
} {
  const lookUp = (table: typeof TYPES): [string, string][] =>
    scalars.flatMap((scalar) => {
      const row = table.find(([names]) => names.test(scalar.toLowerCase().replaceAll('_', '')));
      return row ? [[scalar, row[1]]] : [];
    });
  return {
    codecs: Object.fromEntries(lookUp(CODECS).map(([scalar, codec]) => [scalar, `../scalars.js#${codec}`])),
    scalars: Object.fromEntries(lookUp(TYPES)),
  };
}
