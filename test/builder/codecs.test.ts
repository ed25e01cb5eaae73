import { join } from 'node:path';
import { buildSchema, graphql } from 'graphql';
import { createBuilder, variable } from 'graphql-keel/builder';
import { watchQuery } from 'graphql-keel/cache';
import { plugin } from 'graphql-keel/codegen';
import { relay } from 'graphql-keel/pagination';
import { describe, expect, it } from 'vitest';
import { rejection, until } from '../support/async.js';
import { TestClient } from '../support/client.js';
import { compilerErrors, scratchFolder } from '../support/scratch.js';

const SDL = `
  scalar Day
  scalar Point
  scalar Money
  directive @late on INLINE_FRAGMENT
  input Span { from: Day, stops: [Day!], note: String }
  type PageInfo { hasNextPage: Boolean!, endCursor: Day }
  type Log { nodes: [Day!]!, pageInfo: PageInfo! }
  type Query {
    day: Day, days: [[Day]], home: Point!, route: [Point!]!, price(over: Money): Money
    echo(day: Day, span: Span): String
    log(since: Day, after: Day): Log!
  }
`;
const CODECS = `
  export const day = {
    decode: (wire: string) => new Date(wire),
    encode: (value: Date | number) => new Date(typeof value === 'number' ? value : value.getTime()).toISOString().slice(0, 10),
  };
  export const point = { decode: ([x, y]: [number, number]) => ({ x, y }), encode: ({ x, y }: { x: number; y: number }) => [x, y] };
`;
const schema = buildSchema(SDL);
const DAY = new Date('2020-01-02');

function client() {
  const sent = [];
  const rootValue = {
    day: '2020-01-02',
    days: [['2020-01-02', null], null],
    home: [1, 2],
    route: [[1, 2]],
    echo: (args) => JSON.stringify(args),
    log: ({ after }) => ({ nodes: ['2020-01-02'], pageInfo: { hasNextPage: !after, endCursor: '2020-01-03' } }),
  };
  const fetch = async (_url, { body }) => {
    const { query: source, variables: variableValues } = JSON.parse(body);
    sent.push(Object.values(variableValues));
    return Response.json(await graphql({ schema, source, variableValues, rootValue }));
  };
  return { api: new TestClient('http://127.0.0.1/graphql', { fetch }), sent };
}

async function generate(config, usage = '') {
  const code = await plugin(schema, [], { emit: 'bundle', ...config });
  const folder = scratchFolder({ 'bundle.ts': code, 'codecs.ts': CODECS, 'usage.ts': usage });
  const [{ typeBundle }, codecs] = await Promise.all(
    ['bundle.ts', 'codecs.ts'].map((file) => import(join(folder, file))),
  );
  return {
    typeBundle,
    codecs: { Day: codecs.day, Point: codecs.point },
    files: [join(folder, 'bundle.ts'), join(folder, 'usage.ts')],
  };
}
const CONFIG = { codecs: { Day: './codecs.js#day', Point: './codecs.js#point' } };

describe.each([
  ['the plugin', async () => createBuilder((await generate(CONFIG)).typeBundle)],
  ['createBuilder', async () => createBuilder(SDL, { codecs: (await generate()).codecs })],
])('codecs that are given to %s', (_name, create) => {
  it('decode results as deep as their lists go, before transforms, and leave wireData alone', async () => {
    const year = { $field: 'day', $transform: (day) => day.getUTCFullYear() };
    const $spread = [{ $directives: { late: true }, home: true }];
    const document = (await create()).query({ day: true, year, days: true, route: true, $spread });
    const { data, wireData } = await client().api.makeQuery(document).raw();
    const home = { x: 1, y: 2 };
    expect(data).toEqual({ day: DAY, year: 2020, days: [[DAY, null], null], home, route: [home] });
    expect(wireData).toMatchObject({ day: '2020-01-02', year: '2020-01-02', home: [1, 2] });
  });

  it('encode arguments and variables, at any depth', async () => {
    const span = { from: null, stops: [DAY, variable('stop')] };
    const builder = await create();
    const document = builder.query({
      echo: { $args: { day: 0, span } },
      whole: { $field: 'echo', $args: { span: variable('span') } },
    });
    const { both } = await client().api.request(builder.combine({ both: document }), { stop: 0, span: { from: DAY } });
    expect(both).toEqual({
      echo: '{"day":"1970-01-01","span":{"from":null,"stops":["2020-01-02","1970-01-01"]}}',
      whole: '{"span":{"from":"2020-01-02"}}',
    });
  });

  it('say where a value could not be encoded', async () => {
    const { query } = await create();
    expect(() => query({ echo: { $args: { day: 'x' } } })).toThrow('query.echo.$args.day: the codec of Day could not');
    const call = client().api.request(query({ echo: { $args: { span: variable('span') } } }), { span: { from: 'x' } });
    expect((await rejection(call)).message).toMatch(/^variables\.span\.from: the codec of Day could not encode this/);
  });

  it('encode nothing twice when a watched connection goes on', async () => {
    const log = { $args: { since: variable('since') }, nodes: true, pageInfo: { hasNextPage: true, endCursor: true } };
    const { api, sent } = client();
    const watched = watchQuery(api.makeQuery((await create()).query({ log })), { variables: { since: DAY } });
    watched.subscribe(() => undefined);
    await until(() => expect(watched.state.data).toBeDefined());
    expect(await relay(api).fetchAllPages(watched.state.data.log)).toEqual([DAY]);
    expect(sent).toEqual([['2020-01-02'], ['2020-01-02', '2020-01-03']]);
  });
});

it('codecs can be added to a bundle that was generated without them', async () => {
  const { typeBundle, codecs } = await generate();
  const document = createBuilder(typeBundle, { codecs: { Day: codecs.Day } }).query({ day: true, days: true });
  expect(await client().api.request(document)).toEqual({ day: DAY, days: [[DAY, null], null] });
});

it('a literal in a fragment of the SDL is in wire form already', async () => {
  const sdl = `${SDL} fragment F on Query { echo(day: "2020-01-05", span: { from: "2020-01-06", stops: [$stop] }) }`;
  const { query, fragments } = createBuilder(sdl, { codecs: (await generate()).codecs });
  expect(await client().api.request(query(fragments.F), { stop: DAY })).toEqual({
    echo: '{"day":"2020-01-05","span":{"from":"2020-01-06","stops":["2020-01-02"]}}',
  });
});

it.each([
  [{ Dy: { decode: String, encode: String } }, 'codecs.Dy: there is no such scalar in the schema. Did you mean Day?'],
  [{ Day: { decode: String } }, 'codecs.Day is no codec.'],
])('refuses wrong codecs %#', (codecs, message) => {
  expect(() => createBuilder(SDL, { codecs }).query({ day: true })).toThrow(message);
});

it('a generated Schema has input and output types, and wire types with no bundle', { timeout: 60_000 }, async () => {
  const { files } = await generate(
    { ...CONFIG, scalars: { Money: { input: 'number', output: 'string' } } },
    `import { createBuilder, typed, variable, type DataOf, type VariablesOf } from 'graphql-keel/builder';
    import { typeBundle, type Schema } from './bundle.js';
    const { query } = createBuilder<Schema>(typeBundle);
    const document = query({ day: true, echo: { $args: { day: 0, span: { from: variable('from') } } }, price: { $args: { over: 1 } } });
    export const read = ({ day, price }: DataOf<typeof document>): [Date | null, string | null] => [day, price];
    export const given: VariablesOf<typeof document>[] = [{ from: 0 }, { from: new Date() }];
    // @ts-expect-error
    query({ echo: { $args: { day: '2020-01-02' } } });
    // @ts-expect-error
    query({ price: { $args: { over: '1' } } });
    const bare = createBuilder<Schema>().query({ day: true, echo: { $args: { day: typed('Day', '2020-01-02') } } });
    export const wire = ({ day }: DataOf<typeof bare>): string | null => day;`,
  );
  expect(compilerErrors(files)).toBe('');
});

it('the compiler says why it cannot read SDL that is not a constant', { timeout: 60_000 }, () => {
  const calls = ['(text)', '(`type Query { a: ${text} }`)', '<InferSchema<typeof text>>(text)'];
  const source = `import { createBuilder, type InferSchema } from 'graphql-keel/builder';
    declare const text: string;\n${calls.map((call) => `createBuilder${call};`).join('\n')}`;
  const errors = compilerErrors([join(scratchFolder({ 'usage.ts': source }), 'usage.ts')]).split(/^(?=\S)/m);
  expect(errors).toEqual(calls.map(() => expect.stringContaining('The SDL is not a constant')));
});
