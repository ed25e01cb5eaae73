import {
  buildClientSchema,
  Kind,
  parse,
  parseConstValue,
  print,
  printSchema,
  visit,
  type ASTNode,
  type IntrospectionQuery,
} from 'graphql';
import { parseJson, schemaFromIntrospection } from '../../schema/from-introspection.js';
import type { TextFile } from '../../schema/source.js';

function pathPartOf(ancestor: ASTNode | readonly ASTNode[]): string[] {
  if (!('name' in ancestor) || !ancestor.name) return [];
  return [(ancestor.kind === Kind.DIRECTIVE_DEFINITION ? '@' : '') + ancestor.name.value];
}

/** graphql-js cannot print every default that it can read, so it prints none, and the server's own text is put back. */
export function introspectionToSdl({ name, text }: TextFile): string {
  const { defaults } = schemaFromIntrospection(parseJson(text, name), name);
  const json = JSON.parse(text, (key, value: unknown) => (key === 'defaultValue' ? null : value)) as {
    data?: IntrospectionQuery;
  } & IntrospectionQuery;
  const withDefaults = visit(parse(printSchema(buildClientSchema(json.data ?? json))), {
    InputValueDefinition(...[node, , , , ancestors]) {
      const value = defaults.get([...ancestors, node].flatMap(pathPartOf).join('.'));
      return value === undefined ? undefined : { ...node, defaultValue: parseConstValue(value) };
    },
  });
  return `${print(withDefaults)}\n`;
}
