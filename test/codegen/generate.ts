import { join } from 'node:path';
import { buildSchema, parse } from 'graphql';
import { plugin } from 'graphql-keel/codegen';
import { compilerErrors, scratchFolder } from '../support/scratch.js';

export const SDL = `
  scalar DateTime
  scalar Point
  scalar Opaque
  interface Named { name: String }
  type Person implements Named { id: ID!, name: String, nickname: String, born: DateTime, friends: [Person] }
  type Place implements Named { id: Int!, name: String, route: [Point!] }
  type Event { at: [[DateTime]], opaque: Opaque }
  union Thing = Person | Place | Event
  enum ReturnType { EXCHANGE, REFUND }
  input Filter { after: DateTime, name: String, and: [Filter!], not: Negation, kind: ReturnType }
  input Negation { filter: Filter }
  type Query {
    "Finds things."
    things(filter: Filter, at: [DateTime!]): [Thing]
    named: Named
    person: Person
    old: Int @deprecated(reason: "Use person.")
  }
  type Mutation { rename(name: String!): Person }
  type Subscription { happened(since: DateTime): Event }
`;

export const SCALARS = `
  export const dateTime = { decode: (wire: string) => new Date(wire), encode: (value: Date) => value.toISOString() };
  export const point = { decode: ([x, y]: [number, number]) => ({ x, y }), encode: ({ x, y }: { x: number; y: number }) => [x, y] };
`;

export const CODECS = { DateTime: './scalars.js#dateTime', Point: './scalars.js#point' };

export function generate(operations, config, { sdl = SDL, outputFile } = {}) {
  const files = [operations]
    .flat()
    .map((text, index) => ({ document: parse(text), location: `file${index + 1}.graphql` }));
  return plugin(buildSchema(sdl), files, config, { outputFile });
}

/** Writes generated code beside `usage`. `errors()` compiles both, and `load()` imports the generated module. */
export function install(code, usage = '') {
  const folder = scratchFolder({ 'sdk.ts': code, 'scalars.ts': SCALARS, 'usage.ts': `${usage}\nexport {};` });
  return {
    load: () => import(join(folder, 'sdk.ts')),
    errors: () =>
      compilerErrors([join(folder, 'sdk.ts'), join(folder, 'usage.ts')], { noUnusedLocals: true, declaration: true }),
  };
}
