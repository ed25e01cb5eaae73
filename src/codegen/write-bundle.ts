import {
  DirectiveLocation,
  getNamedType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isObjectType,
  isScalarType,
  isSpecifiedDirective,
  isSpecifiedScalarType,
  isUnionType,
  type GraphQLArgument,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLSchema,
} from 'graphql';
import type { Members, TypeInfo } from '../builder/read-sdl.js';
import { importOfCodec, readCodecs, readScalars, type PluginConfig } from './config.js';
import { docComment } from './doc-comment.js';
import { packTypes } from './pack-types.js';
import { pruneSchema, ROOTS, type Field } from './prune-schema.js';
import { HEADER } from './write-data.js';

type InputValue = GraphQLArgument | GraphQLInputField;

const BUILT_IN: Record<string, string> = {
  Int: 'number',
  Float: 'number',
  String: 'string',
  Boolean: 'boolean',
  ID: 'string',
};

/** graphql 17 keeps a default under another name. */
const hasDefault = (value: InputValue): boolean =>
  value.defaultValue !== undefined ||
  (value as { default?: unknown }).default !== undefined ||
  Boolean(value.astNode?.defaultValue);
const union = (names: readonly string[]): string => names.map((name) => `"${name}"`).join(' | ') || 'never';
const table = (rows: string[], indent = '  '): string =>
  `{\n${rows.map((row) => `${indent}  ${row};\n`).join('')}${indent}}`;
const referenceOf = (value: InputValue): string => String(value.type) + (hasDefault(value) ? '=' : '');
const inputType = (values: readonly InputValue[]): string =>
  `{${values.map((value) => ` ${value.name}: "${referenceOf(value)}"`).join(';')} }`;
const inputMembers = (values: readonly InputValue[]): Members =>
  new Map(values.map((value) => [value.name, { type: referenceOf(value) }]));
const info = (kind: string, members: Members = new Map(), related: string[] = []): TypeInfo => ({
  kind,
  members,
  related,
});

/** The `Schema` type and the `typeBundle` for `createBuilder`. */
export function writeBundle(schema: GraphQLSchema, config: PluginConfig): string {
  const scalars = readScalars(config, schema);
  const kept = pruneSchema(schema, config.rootFields);
  const types = [...kept.keys()];
  const keptNames = (list: readonly GraphQLNamedType[]): string[] =>
    list.filter((type) => kept.has(type)).map(({ name }) => name);
  const interfacesOf = (type: GraphQLNamedType): string[] =>
    'getInterfaces' in type ? keptNames(type.getInterfaces()) : [];
  const rootNames = ROOTS.map((kind) => [kind, keptNames([schema.getRootType(kind as never) ?? []].flat())] as const);
  const directives = schema
    .getDirectives()
    .filter((directive) => !isSpecifiedDirective(directive) || /^(include|skip)$/.test(directive.name));

  const keptScalars = [...Object.keys(BUILT_IN), ...keptNames(types.filter(isScalarType))];
  const codecs = new Map([...readCodecs(config, schema)].filter(([name]) => keptScalars.includes(name)));
  const decodedType = (name: string): string | undefined =>
    codecs.has(name) ? `ReturnType<typeof $codec${name}.decode>` : undefined;
  const parameterOf = (step: string) => (name: string) => `${name}: Parameters<typeof $codec${name}.${step}>[0]`;
  const inputLeaves = [
    ...[...codecs.keys()].map(parameterOf('encode')),
    ...Object.entries(scalars).flatMap(([name, mapped]) => {
      const hasOwnInput = typeof mapped === 'object' && !codecs.has(name) && !Object.hasOwn(BUILT_IN, name);
      return hasOwnInput && keptScalars.includes(name) ? `${name}: ${mapped.input}` : [];
    }),
  ];

  const leaf = (type: GraphQLNamedType): string => {
    if (isEnumType(type)) return union(type.getValues().map(({ name }) => name));
    const mapped = Object.hasOwn(scalars, type.name) ? scalars[type.name] : undefined;
    return decodedType(type.name) ?? (typeof mapped === 'string' ? mapped : mapped?.output) ?? 'unknown';
  };
  const objectType = (fields: Field[]): string =>
    table(
      fields.map(
        (field) =>
          `${docComment(undefined, field.deprecationReason, '      ').trimStart()}${field.name}: ["${String(field.type)}", ${inputType(field.args)}]`,
      ),
      '    ',
    );
  const schemaType = table(
    [
      ...rootNames.map(([kind, names]) => `${kind}: ${union(names)}`),
      `objects: ${table([...kept].flatMap(([type, fields]) => (isAbstractType(type) || isObjectType(type) ? `${type.name}: ${objectType(fields)}` : [])))}`,
      `possibleTypes: ${table(types.filter(isAbstractType).map((type) => `${type.name}: ${union(keptNames(schema.getPossibleTypes(type)))}`))}`,
      `nodes: ${union(keptNames(types.filter((type) => (isInterfaceType(type) && type.name === 'Node') || interfacesOf(type).includes('Node'))))}`,
      `inputs: ${table(types.filter(isInputObjectType).map((type) => `${type.name}: ${inputType(Object.values(type.getFields()))}`))}`,
      `leaves: ${table([
        ...Object.entries(BUILT_IN).map(([name, type]) => `${name}: ${decodedType(name) ?? type}`),
        ...types
          .filter((type) => isEnumType(type) || (isScalarType(type) && !isSpecifiedScalarType(type)))
          .map((type) => `${type.name}: ${leaf(type)}`),
      ])}`,
      `directives: ${table(directives.map(({ name, args }) => `${name}: ${inputType(args)}`))}`,
      ...(inputLeaves.length ? [`inputLeaves: ${table(inputLeaves)}`] : []),
      ...(codecs.size ? [`wireLeaves: ${table([...codecs.keys()].map(parameterOf('decode')))}`] : []),
    ],
    '',
  );

  // Only a codec needs to know the lists around a field's type.
  const outputType = ({ type }: Field): string =>
    codecs.has(getNamedType(type).name) ? String(type) : getNamedType(type).name;
  const infoOf = (type: GraphQLNamedType, fields: Field[]): TypeInfo => {
    if (isScalarType(type)) return info('scalar');
    if (isEnumType(type)) return info('enum', new Map(type.getValues().map(({ name }) => [name, { type: '' }])));
    if (isInputObjectType(type)) return info('input', inputMembers(Object.values(type.getFields())));
    if (isUnionType(type)) return info('union', undefined, keptNames(type.getTypes()));
    return info(
      isObjectType(type) ? 'type' : 'interface',
      new Map(fields.map((field) => [field.name, { type: outputType(field), args: inputMembers(field.args) }])),
      interfacesOf(type),
    );
  };
  const bundle = packTypes(
    new Map([
      [
        'schema',
        info('schema', new Map(rootNames.flatMap(([kind, names]) => names.map((type) => [kind, { type }] as const)))),
      ],
      ...Object.keys(BUILT_IN).map((name) => [name, info('scalar')] as const),
      ...directives.map(({ name, args }) => [`@${name}`, info('directive', inputMembers(args))] as const),
      ...[...kept].map(([type, fields]) => [type.name, infoOf(type, fields)] as const),
    ]),
  );

  const fragmentDirectives = directives
    .filter(
      (directive) =>
        !isSpecifiedDirective(directive) && directive.locations.includes(DirectiveLocation.INLINE_FRAGMENT),
    )
    .map(({ name }) => name);
  const entries = Object.entries(fragmentDirectives.length ? { ...bundle, fragmentDirectives } : bundle).map(
    ([key, value]) => `  "${key}": ${JSON.stringify(value)}`,
  );
  if (codecs.size) {
    entries.push(`  "codecs": { ${[...codecs.keys()].map((name) => `${name}: $codec${name}`).join(', ')} }`);
  }
  const imports = [...codecs].map(([name, codec]) => `${importOfCodec(name, codec)}\n`).join('');

  return `${HEADER}\n${imports}export interface Schema ${schemaType}\n\nexport const typeBundle = {\n${entries.join(',\n')}\n};\n`;
}
