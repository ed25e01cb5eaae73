import type { GraphQLClient } from 'graphql-keel';
import {
  createBuilder,
  variable,
  type Builder,
  type DataOf,
  type InferSchema,
  type Resolvers,
  type VariablesOf,
} from 'graphql-keel/builder';
import { paginate, relay } from 'graphql-keel/pagination';
import { usePaginatedQuery, useQuery } from 'graphql-keel/react';
import { expectTypeOf, it } from 'vitest';
import { typeBundle, type Schema } from '../builder/generated/bundle.js';
import { typeDefs } from '../builder/type-defs.js';

type Inferred = InferSchema<typeof typeDefs, { DateTime: string }>;
type Kind = 'DRAFT' | 'PUBLISHED' | 'type';
type CrLf<Text, Done extends string = ''> = Text extends `${infer Line}\n${infer Rest}`
  ? CrLf<Rest, `${Done}${Line}\r\n`>
  : `${Done}${Text & string}`;

declare const api: GraphQLClient;
const blog = createBuilder<Schema>(typeBundle);
const inferred = createBuilder<Inferred>(typeDefs);
const $args = { id: '1' };

it('the generated and the inferred schema agree', () => {
  expectTypeOf<Inferred>().toExtend<Schema>();
  expectTypeOf<Schema>().toExtend<Inferred>();
  expectTypeOf<Inferred['objects']>().toEqualTypeOf<Schema['objects']>();
  expectTypeOf<Inferred['inputs']>().toEqualTypeOf<Schema['inputs']>();
  expectTypeOf<Inferred['leaves']>().toEqualTypeOf<Schema['leaves']>();
  expectTypeOf<Inferred['directives']>().toEqualTypeOf<Schema['directives']>();
  expectTypeOf<Inferred['possibleTypes']>().toEqualTypeOf<Schema['possibleTypes']>();
  expectTypeOf<InferSchema<CrLf<typeof typeDefs>>['objects']>().toEqualTypeOf<Schema['objects']>();
  expectTypeOf<InferSchema<CrLf<typeof typeDefs>>['inputs']>().toEqualTypeOf<Schema['inputs']>();
});

it('SDL alone is enough, and an unmapped scalar is unknown', () => {
  const document = createBuilder(typeDefs).query({ person: { $args, born: true } });
  expectTypeOf<DataOf<typeof document>>().toEqualTypeOf<{ person: { id: string; born: unknown } | null }>();
  const tiny = createBuilder('scalar A type Query{a(b:[Int!]=[1]c:A):[Int]!on:Int}').query({ a: true, on: true });
  expectTypeOf<DataOf<typeof tiny>>().toEqualTypeOf<{ a: (number | null)[]; on: number | null }>();
});

it('the result is exactly what was selected, from either source', () => {
  const selection = {
    who: {
      $field: 'person',
      $args,
      born: true,
      grid: true,
      name: false,
      loud: { $field: 'nickname', $args: { upper: true } },
      maybe: { $field: 'name', $directives: { include: { if: true } } },
      posts: { $nodes: { kind: true } },
    },
  } as const;
  interface Expected {
    who: {
      id: string;
      born: string | null;
      grid: (number[] | null)[] | null;
      loud: string | null;
      maybe?: string;
      posts: {
        pageInfo: {
          hasNextPage: boolean;
          hasPreviousPage: boolean;
          startCursor: string | null;
          endCursor: string | null;
        };
        edges: ({ cursor: string; node: { id: string; kind: Kind } | null } | null)[] | null;
      };
    } | null;
  }
  expectTypeOf(api.request(blog.query(selection))).resolves.toEqualTypeOf<Expected>();
  expectTypeOf(api.request(inferred.query(selection))).resolves.toEqualTypeOf<Expected>();
  expectTypeOf(useQuery(blog.query(selection)).data).toEqualTypeOf<Expected | undefined>();
});

it('branches narrow by __typename, and fragments nest', () => {
  const title = blog.fragment('Post', { title: true });
  const post = blog.fragment('Post', { $spread: [title], kind: true });
  const document = blog.query({ search: { $args: { text: '' }, $on: { Post: post, Dog: { barks: true } } } });
  expectTypeOf<DataOf<typeof document>['search'][number]>().toEqualTypeOf<
    | { __typename: 'Post'; id: string; title: string; kind: Kind }
    | { __typename: 'Dog'; barks: boolean }
    | { __typename: 'Person' }
  >();
});

it('placeholders become typed variables', () => {
  const document = blog.query({
    person: { $args: { id: variable('id') }, posts: { $args: { kind: variable('kind'), first: 2 }, totalCount: true } },
    type: { $directives: { skip: { if: variable('short') } } },
  });
  expectTypeOf<VariablesOf<typeof document>>().toEqualTypeOf<{
    id: string | number;
    kind?: Kind | null;
    short: boolean;
  }>();
  // @ts-expect-error -- id is required
  void api.makeQuery(document)({ short: true });

  const find = api.makeQuery(inferred.query({ people: { $args: { where: variable('where') }, name: true } }));
  void find({ where: { and: [{ not: { posts: { author: { kinds: ['DRAFT'] } } } }] } });
  // @ts-expect-error -- there is no such value
  void find({ where: { and: [{ not: { posts: { author: { kinds: ['DRAUGHT'] } } } }] } });
});

it('computed fields, transforms and combine are typed', () => {
  const born = { $transform: (text: string) => new Date(text) };
  const person = blog.compute('Person', { name: true, born }, { year: (value) => value.born?.getFullYear() });
  const year = blog.transform('Person', person, (value) => value.year ?? 0);
  const document = blog.combine({
    one: blog.query({ person: { $args: { id: variable('id') }, ...person } }),
    two: blog.query({ people: year }),
  });
  expectTypeOf<DataOf<typeof document>>().toEqualTypeOf<{
    one: { person: { id: string; name: string; born: Date | null; year: number | undefined } | null };
    two: { people: number[] };
  }>();
  expectTypeOf<VariablesOf<typeof document>>().toEqualTypeOf<{ id: string | number }>();
  // @ts-expect-error -- born was not selected
  blog.compute('Person', { name: true }, { year: (value) => value.born });
});

it('what is wrong fails to compile', () => {
  for (const { query, mutation } of [blog, inferred as Builder<Schema>]) {
    // @ts-expect-error -- a field
    query({ person: { $args, name: true, friend: { name: true, nme: true } } });
    // @ts-expect-error -- an aliased field
    query({ a: { $field: 'typo' } });
    // @ts-expect-error -- a missing argument
    query({ person: { name: true } });
    // @ts-expect-error -- a missing argument among others
    query({ person: { $args: {}, name: true } });
    // @ts-expect-error -- an argument
    query({ people: { $args: { limit: 1, limt: 1 }, name: true } });
    // @ts-expect-error -- an argument's type
    query({ people: { $args: { limit: '1' }, name: true } });
    // @ts-expect-error -- an enum value
    query({ echo: { $args: { kinds: ['DRAFT', 'DRAUGHT'] } } });
    // @ts-expect-error -- a field of a recursive input
    query({ echo: { $args: { where: { and: [{ not: { posts: { author: { name: '', nme: '' } } } }] } } } });
    // @ts-expect-error -- a missing input field
    mutation({ publish: { $args: { input: {} }, title: true } });
    // @ts-expect-error -- no selection
    query({ people: true });
    // @ts-expect-error -- a selection on a scalar
    query({ type: { length: true } });
    // @ts-expect-error -- a type that cannot be there
    query({ search: { $args: { text: '' }, $on: { Cat: { name: true } } } });
    // @ts-expect-error -- a fragment of another type
    query({ people: { $spread: [blog.fragment('Post', { title: true })] } });
    // @ts-expect-error -- a directive
    query({ type: { $directives: { cachd: true } } });
    query({ type: { $directives: { cached: true } } });
  }
});

it('a part that may be absent makes the result a union', async () => {
  const flag = Math.random() < 0.5;
  const name = blog.fragment('Person', { name: true });
  const born = blog.fragment('Person', { born: true });
  type Name = { id: string; name: string };
  type Both = Name & { born: string | null };

  const maybe = await api.request(blog.query({ people: { $spread: [name, flag && born] } }));
  expectTypeOf(maybe.people[0]!).toExtend<Name>();
  expectTypeOf(maybe.people[0]!).not.toExtend<Both>();
  expectTypeOf<Extract<(typeof maybe.people)[0], { born: unknown }>>().branded.toEqualTypeOf<Both>();
  const rest = await api.request(blog.query({ people: { $spread: [name, ...(flag ? [born] : [])] } }));
  expectTypeOf(rest.people[0]!).toExtend<Name>();
  expectTypeOf(rest.people[0]!).not.toExtend<Both>();
  const either = await api.request(blog.query({ people: { $spread: [flag ? name : born] } }));
  expectTypeOf(either.people[0]!).not.toExtend<Name>();
  const kept = await api.request(
    blog.query({ people: { $spread: [name], name: false, $args: flag ? { limit: 1 } : undefined } }),
  );
  expectTypeOf(kept.people).toEqualTypeOf<Name[]>();
  // @ts-expect-error -- arguments belong to a field
  blog.query({ people: { $spread: [{ $args: { limit: 1 }, name: true }] } });
  // @ts-expect-error -- id is required
  blog.query({ person: { $args: flag ? $args : undefined, name: true } });
});

it('the outermost computed field or transform gives the type', async () => {
  const counted = blog.compute('Person', { name: true }, { name: ({ name }) => name.length });
  const listed = blog.compute('Person', counted, { name: ({ name }) => [name] });
  expectTypeOf((await api.request(blog.query({ people: listed }))).people).toEqualTypeOf<
    { id: string; name: number[] }[]
  >();

  const inner = blog.transform('Person', { name: true }, () => 1);
  const spread = blog.transform('Person', { $spread: [inner] }, ({ name }) => name);
  const branch = blog.transform('Person', { $on: { Person: inner } }, ({ name }) => name);
  const data = await api.request(blog.query({ people: spread, person: { ...branch, $args } }));
  expectTypeOf(data).toEqualTypeOf<{ people: string[]; person: string | null }>();
});

it('the roots survive extend schema, and a root that is a Node gets no id', async () => {
  const federated = createBuilder(`
    extend schema @link(url: "https://example.com/federation", import: ["@key"])
    extend schema { mutation: Change }
    interface Node { id: ID! }
    type Query implements Node { id: ID! a: Int }
    type Change { b: Int }
  `);
  expectTypeOf(await api.request(federated.query({ a: true }))).toEqualTypeOf<{ a: number | null }>();
  expectTypeOf(await api.request(federated.mutation({ b: true }))).toEqualTypeOf<{ b: number | null }>();
});

it('pagination knows the items', async () => {
  type Post = { id: string; title: string };
  const posts = blog.query({ posts: { $args: { after: variable('after') }, $nodes: { title: true } } });
  expectTypeOf(paginate(api.makeQuery(posts), {}).items()).toEqualTypeOf<AsyncIterable<Post>>();
  expectTypeOf(paginate(posts, {}, { items: (page) => [page.posts.pageInfo.hasNextPage] }).items()).toEqualTypeOf<
    AsyncIterable<boolean>
  >();
  expectTypeOf(usePaginatedQuery(posts).items).toEqualTypeOf<readonly Post[]>();
  const next = await relay(api).fetchNextPage((await api.request(posts)).posts);
  expectTypeOf(relay(api).fetchAllPages(next)).resolves.toEqualTypeOf<Post[]>();
});

it('Resolvers types a server', () => {
  const resolvers: Resolvers<Inferred, { user: string }, { Person: { key: number } }> = {
    Root: {
      people(_root, args, context) {
        expectTypeOf(args.limit).toBeNumber();
        expectTypeOf(args.where?.not?.name).toEqualTypeOf<string | null | undefined>();
        return [{ key: context.user.length }];
      },
      // @ts-expect-error -- a number is no String
      type: () => 1,
    },
    Person: { name: (person) => person.key.toFixed() },
    Pet: { __resolveType: () => 'Dog' },
  };
  expectTypeOf(resolvers).not.toHaveProperty('Ghost');
});
