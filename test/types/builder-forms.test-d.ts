import type { GraphQLClient, Method } from 'graphql-keel';
import {
  createBuilder,
  typed,
  variable,
  type DataOf,
  type InferSchema,
  type Placeholder,
  type Resolvers,
  type VariablesOf,
} from 'graphql-keel/builder';
import { expectTypeOf, it } from 'vitest';
import { fragmentDefs } from '../builder/fragment-defs.js';
import { typeBundle, type Schema } from '../builder/generated/bundle.js';
import { typeDefs } from '../builder/type-defs.js';

type Kind = 'DRAFT' | 'PUBLISHED' | 'type';

declare const api: GraphQLClient;
const blog = createBuilder<Schema>(typeBundle);
const bare = createBuilder<Schema>();

it('with types and no schema, results have no added id, and variables have the stated types', () => {
  const document = bare.query({
    person: { $args: { id: typed('ID!', variable('id')) }, name: { $directives: { skip: { if: variable('brief') } } } },
    people: {
      $args: { limit: typed('Int!', variable('limit')), where: typed('PersonFilter', { kinds: [variable('kind')] }) },
      nickname: { $args: { upper: typed('Boolean', true) } },
    },
    echo: { $args: { where: { name: typed('String', variable('name')) }, kinds: typed('[Kind!]!', ['DRAFT']) } },
  });
  expectTypeOf<DataOf<typeof document>>().toEqualTypeOf<{
    person: { name?: string } | null;
    people: { nickname: string | null }[];
    echo: unknown;
  }>();
  expectTypeOf<VariablesOf<typeof document>>().toEqualTypeOf<{
    id: string | number;
    brief: boolean;
    limit: number;
    kind: Kind;
    name?: string | null;
  }>();
});

it('with types and no schema, what is wrong fails to compile', () => {
  const { query } = bare;
  // @ts-expect-error -- no type
  query({ person: { $args: { id: '1' }, name: true } });
  // @ts-expect-error -- no type for a variable
  query({ person: { $args: { id: variable('id') }, name: true } });
  // @ts-expect-error -- no type for a part
  query({ echo: { $args: { where: { name: 'a' } } } });
  // @ts-expect-error -- no type for an empty object
  query({ echo: { $args: { where: {} } } });
  // @ts-expect-error -- no type for a directive of the schema's own
  query({ type: { $directives: { cached: { seconds: 1 } } } });
  // @ts-expect-error -- another type
  query({ person: { $args: { id: typed('String!', '1') }, name: true } });
  // @ts-expect-error -- a looser type
  query({ person: { $args: { id: typed('ID', '1') }, name: true } });
  // @ts-expect-error -- looser items
  query({ echo: { $args: { kinds: typed('[Kind]', []) } } });
  // @ts-expect-error -- no list
  query({ echo: { $args: { kinds: typed('Kind', 'DRAFT') } } });
  // @ts-expect-error -- a value of another type
  query({ people: { $args: { limit: typed('Int', '1') }, name: true } });
  // @ts-expect-error -- null for a stricter type
  query({ echo: { $args: { text: typed('String!', null) } } });
  // @ts-expect-error -- a field of the input
  query({ echo: { $args: { where: typed('PersonFilter', { name: '', nme: '' }) } } });
  // @ts-expect-error -- an enum value
  query({ echo: { $args: { kind: typed('Kind', 'DRAUGHT') } } });
  // @ts-expect-error -- a missing argument
  query({ person: { name: true } });
  // @ts-expect-error -- a field
  query({ people: { nme: true } });
});

it('with no types, anything is selected, and the caller may name the result', async () => {
  const { query, compute, transform, combine } = createBuilder();
  const loud = compute('Any', { name: true }, { loud: ({ name }) => String(name) });
  const document = query({ any: transform('Any', loud, (value: { loud: string }) => value.loud) });
  expectTypeOf(await api.request(document, { any: 1 })).toEqualTypeOf<Record<string, unknown>>();
  const named = query<{ a: number }, { n: number }>({ a: { $args: { n: typed('Int', variable('n')) } } });
  expectTypeOf(await api.request(combine({ named }), { n: 1 })).toEqualTypeOf<{ named: { a: number } }>();
});

it('a variable inside an input object has its field’s type', () => {
  const publish = blog.mutation({
    publish: { $args: { input: { title: variable('title'), kind: variable('kind') } }, title: true },
  });
  expectTypeOf<VariablesOf<typeof publish>>().toEqualTypeOf<{ title: string; kind?: Kind }>();
  const find = blog.query({
    echo: { $args: { where: { and: [{ name: 'a' }, { not: { kinds: [variable('kind')] } }] } } },
  });
  expectTypeOf<VariablesOf<typeof find>>().toEqualTypeOf<{ kind: Kind }>();

  interface Filter {
    name?: string;
    not?: Filter;
    and?: Filter[];
  }
  const recursive = blog.query({ echo: { $args: { where: {} as Filter } } });
  expectTypeOf<keyof VariablesOf<typeof recursive>>().toBeNever();
  // @ts-expect-error -- there is no such field
  blog.query({ echo: { $args: { where: { nme: variable('name') } } } });
});

it('a fragment that may be skipped has optional fields, and a deferred one has all of its own', () => {
  const $directives = { include: { if: variable('full') } };
  const document = blog.query({
    people: {
      name: true,
      $spread: [
        { $directives, name: true, friend: { name: true } },
        { $directives: { defer: { label: 'later', if: variable('late') } }, born: true },
      ],
      pets: { $on: { Cat: { $directives, lives: true } } },
    },
  });
  expectTypeOf<DataOf<typeof document>['people'][number]>().toEqualTypeOf<{
    id: string;
    name: string;
    born: string | null;
    friend?: { id: string; name: string } | null;
    pets: ({ __typename: 'Cat'; lives?: number } | { __typename: 'Dog' })[];
  }>();
  expectTypeOf<VariablesOf<typeof document>>().toEqualTypeOf<{ full: boolean; late?: boolean }>();
  blog.query({ $spread: [{ $directives: { defer: true }, people: { $directives: { stream: true }, name: true } }] });
  // @ts-expect-error -- defer goes on a fragment
  blog.query({ people: { $directives: { defer: true }, name: true } });
  // @ts-expect-error -- there is no such directive
  blog.query({ people: { $spread: [{ $directives: { defr: true }, name: true }] } });
  // @ts-expect-error -- if is required
  blog.query({ people: { $on: { Person: { $directives: { skip: {} }, name: true } } } });
});

it('the fragments of an SDL constant are typed selections', () => {
  const { query, fragments } = createBuilder(`${typeDefs}${fragmentDefs}`);
  expectTypeOf<keyof typeof fragments>().toEqualTypeOf<'Profile' | 'Title' | 'Hit' | 'Name'>();
  const document = query({ people: fragments.Profile, search: { $args: { text: '' }, $spread: [fragments.Hit] } });
  type Title = { id: string; heading: string; kind: Kind };
  expectTypeOf<DataOf<typeof document>['people'][number]>().toEqualTypeOf<{
    id: string;
    name: string;
    loud: string | null;
    born?: unknown;
    posts: { totalCount: number; nodes: (Title | null)[] | null };
    pets: ({ __typename: 'Cat'; lives: number } | { __typename: 'Dog' })[];
  }>();
  expectTypeOf<DataOf<typeof document>['search'][number]>().toEqualTypeOf<
    | { __typename: 'Post'; id: string; heading: string; kind: Kind }
    | { __typename: 'Dog'; name: string }
    | { __typename: 'Person'; name: string }
  >();
  expectTypeOf<VariablesOf<typeof document>>().toEqualTypeOf<{ count?: number | null; full: boolean }>();
  // @ts-expect-error -- a fragment of another type
  query({ people: fragments.Title });
});

it('fragments leave the rest of the SDL readable, wherever they stand', () => {
  const { query, fragments } =
    createBuilder(`fragment A on Query{fragment(of:{a:"}",b:[1,$b]},s:""" { """)...B@skip(if:true)}
    enum Part { fragment a on b } type Query { fragment(of: Of, s: String): Part, defragment: Int }
    input Of { a: String, b: [Int!] } query Q { ...A } scalar S fragment B on Query { defragment }`);
  const document = query(fragments.A);
  expectTypeOf<keyof typeof fragments>().toEqualTypeOf<'A' | 'B'>();
  expectTypeOf<DataOf<typeof document>>().toEqualTypeOf<{
    fragment: 'fragment' | 'a' | 'on' | 'b' | null;
    defragment?: number | null;
  }>();
  expectTypeOf<VariablesOf<typeof document>>().toEqualTypeOf<{ b: number }>();
});

const clockDefs = 'type Query { at(from: Instant!): Instant! all: [Instant!]! }';

it('a scalar that is not declared is unknown, unless it is mapped', () => {
  const document = createBuilder(clockDefs).query({ at: { $args: { from: { any: 1 } } }, all: true });
  expectTypeOf<DataOf<typeof document>>().toEqualTypeOf<{ at: unknown; all: unknown[] }>();
  const resolvers: Resolvers<InferSchema<typeof clockDefs>> = { Query: { at: (_parent, { from }) => from } };

  type Mapped = InferSchema<typeof clockDefs, { Instant: { input: number; output: string } }>;
  const mapped = createBuilder<Mapped>(clockDefs).query({ at: { $args: { from: variable('from') } } });
  expectTypeOf<DataOf<typeof mapped>>().toEqualTypeOf<{ at: string }>();
  expectTypeOf<VariablesOf<typeof mapped>>().toEqualTypeOf<{ from: number }>();
});

it('codecs give a scalar its input and output types', () => {
  const Instant = { decode: (wire: string) => new Date(wire), encode: (value: Date | number) => String(value) };
  const clock = createBuilder(clockDefs, { codecs: { Instant } });
  const document = clock.query({
    at: { $args: { from: variable('from') } },
    all: { $transform: (all: Date[]) => all.length },
  });
  expectTypeOf<DataOf<typeof document>>().toEqualTypeOf<{ at: Date; all: number }>();
  expectTypeOf<VariablesOf<typeof document>>().toEqualTypeOf<{ from: Date | number }>();
  // @ts-expect-error -- that is the wire form
  clock.query({ at: { $args: { from: '' } } });

  createBuilder<InferSchema<typeof clockDefs, { Instant: Date }>>(clockDefs, { codecs: { Instant } });
  // @ts-expect-error -- the codec gives a Date
  createBuilder<InferSchema<typeof clockDefs, { Instant: string }>>(clockDefs, { codecs: { Instant } });
});

it('text that is no constant will do beside a generated Schema', () => {
  createBuilder<Schema>(String(typeDefs)).query({ type: true });
  // @ts-expect-error -- it is no constant
  createBuilder(String(typeDefs));
});

it('a hand-made raw needs no wireData', () => {
  const raw: Method<void, { a: 1 }>['raw'] = async () => ({ data: { a: 1 }, status: 200, headers: new Headers() });
  expectTypeOf(raw()).resolves.toHaveProperty('wireData');
});

it('a key that may be missing, or that comes from an intersection, keeps its meaning', () => {
  const sometimes = {} as { name?: true; grid: true };
  const joined = {} as { grid: true } & { name: boolean; nickname: { $args: { upper: Placeholder<'upper'> } } };
  const document = blog.query({ people: sometimes, more: { $field: 'people', friend: joined } });
  type Grid = (number[] | null)[] | null;
  expectTypeOf<DataOf<typeof document>>().toEqualTypeOf<{
    people: { id: string; name?: string; grid: Grid }[];
    more: { id: string; friend: { id: string; grid: Grid; name?: string; nickname: string | null } | null }[];
  }>();
  expectTypeOf<VariablesOf<typeof document>>().toEqualTypeOf<{ upper?: boolean | null }>();
  // @ts-expect-error -- an item cannot be null
  blog.query({ echo: { $args: { kinds: ['DRAFT', null] } } });
});
