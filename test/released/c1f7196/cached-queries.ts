// What the snapshots in this folder hold. `data` is what the server gave, and what the cache is to give back.
import { parse } from 'graphql';
import { gql, type DocumentInput, type Variables } from 'graphql-keel';
import type { NormalizedCacheOptions } from 'graphql-keel/cache';
import { library } from './built-documents.js';
import { possibleTypes } from './generated/possible-types.js';

export interface CachedQuery {
  document: DocumentInput;
  variables?: Variables;
  data: Variables;
}

export const cacheOptions: NormalizedCacheOptions = {
  possibleTypes,
  idFields: ['id', '_id'],
  keys: { Copy: ['shelf', 'slot'], Branch: 'code', Notice: false },
  connections: ['Query.books'],
};

/** When the queries were stored. `laterQuery` came a minute after. */
export const STORED_AT = Date.UTC(2030, 0, 1);

export const laterQuery: CachedQuery = { document: 'query Later { later }', data: { later: true } };

/** Each has a field of its own, so that no other's entry can answer it. */
const literal = (field: string, text: string): CachedQuery => ({
  document: `{ ${field}(value: ${text}) }`,
  data: { [field]: field },
});

const passed = (field: string, value: unknown): CachedQuery => ({
  document: `query ($value: Json) { ${field}(value: $value) }`,
  variables: { value },
  data: { [field]: field },
});

const book = (id: string) => ({ __typename: 'Book', id, title: `Book ${id}` });

export const cachedQueries: Record<string, CachedQuery> = {
  integers: literal('integers', '[0, -0, 7, -7]'),
  'an integer past 2^53': literal('huge', '9007199254740993'),
  floats: literal('floats', '[1.0, 1.50, -2.5e3, 1E-7, 1e21]'),
  'booleans and null': literal('constants', '[true, false, null]'),
  'a null argument': literal('nothing', 'null'),
  'enum values': literal('enums', '[AUDIO, nullable, trueColor, on, Infinity]'),
  'an empty string': literal('empty', '""'),
  'a string that looks like syntax': literal('syntax', '"} ) # $x, ... é 🦀"'),
  'a string with escapes': literal('escapes', '"\\" \\\\ \\/ \\b\\f\\n\\r\\t \\u00e9 \\uD83E\\uDD80"'),
  'a string with a braced escape': literal('braced', '"\\u{1F980}"'),
  'a string with a tab in it': literal('tabbed', '"a\tb"'),
  'a block string': literal('block', '"""\n    one\n      two \\""" "\n  """'),
  'nested and empty lists and objects': literal('nested', '{ z: [[1], []], a: { y: {}, b: [{ d: 1, c: 2 }] } }'),
  'several arguments, out of order': { document: '{ sorted(b: 1, a: 2, B: 3, _c: 4) }', data: { sorted: 1 } },
  'scalar variables': passed('scalars', [1, -0.5, 'é "\n', '', true, false]),
  'a null variable': passed('nullVariable', null),
  'an unset variable': passed('unset', undefined),
  'a date variable': passed('date', new Date(STORED_AT)),
  'an object variable': passed('object', { b: [{ y: 1, x: undefined }], 10: 1, 9: 2, a: null, é: 3 }),
  'variables inside literals': {
    document: 'query ($set: Int, $unset: Int) { inside(value: { list: [$set, $unset], set: $set, unset: $unset }) }',
    variables: { set: 1 },
    data: { inside: 1 },
  },
  'defaults of variables': {
    document:
      'query ($a: Int = 5, $b: In = { f: [PAPER], s: "x" }, $c: Int = 5, $d: String = """d""") { defaults(a: $a, b: $b, c: $c, d: $d) }',
    variables: { c: null },
    data: { defaults: 1 },
  },
  'aliases and directives': {
    document: 'query ($on: Boolean!) { a: shown(n: 1) @include(if: $on) b: shown(n: 2) @other(x: 1) c @skip(if: $on) }',
    variables: { on: true },
    data: { a: 1, b: 2 },
  },
  'fields named like an object’s own': {
    document: '{ constructor toString { __typename valueOf } }',
    data: { constructor: 1, toString: { __typename: 'Text', valueOf: 2 } } as Variables,
  },
  'every kind of identity': {
    document: '{ mixed { __typename id _id code shelf slot } }',
    data: {
      mixed: [
        { __typename: 'Reader', id: 0, _id: null, code: null, shelf: null, slot: null },
        { __typename: 'Card', id: null, _id: { b: 1, a: 2 }, code: null, shelf: null, slot: null },
        { __typename: 'Branch', id: 1, _id: null, code: 'north', shelf: null, slot: null },
        { __typename: 'Copy', id: 1, _id: null, code: null, shelf: 'A', slot: 12 },
        { __typename: 'Notice', id: 1, _id: null, code: null, shelf: null, slot: null },
      ],
    },
  },
  'nested lists, nulls and a JSON scalar': {
    document: '{ grid { __typename id title } settings }',
    data: { grid: [[book('1'), null], null, []], settings: { '>link': 'Book:1', list: [1, null] } },
  },
  'a union with fragments': {
    document: '{ search(text: "a") { __typename ...Id ... on Author { name } } } fragment Id on Node { id }',
    data: {
      search: [
        { __typename: 'Author', id: 'a', name: 'Verne' },
        { __typename: 'Book', id: '1' },
      ],
    },
  },
  'a document from gql': {
    document: gql`
      query Tagged {
        tagged { __typename ...Title } # A comment.
      }
      ${'fragment Title on Book { id ...More } fragment More on Book { title }'}
      ${parse('fragment More on Book { title }')}
    `,
    data: { tagged: book('1') },
  },
  'a DocumentNode': {
    document: parse(`query Parsed($n: [Int!] = [1], $on: Boolean! = true) @live {
      first: parsed(n: $n, o: { s: "é\\n", b: """ x """, e: PAPER, f: 1.50, z: null }) @include(if: $on) {
        __typename ... on Book { id } ... @skip(if: false) { ...Title }
      }
    } fragment Title on Book { title }`),
    data: { first: book('1') },
  },
  'a built document': {
    document: library.query({ node: { $args: { id: '1' }, $on: { Book: { title: true } } } }, 'Built'),
    data: { node: book('1') },
  },
};

export const BOOKS = `query Books($first: Int, $after: String, $last: Int, $before: String, $filter: BookFilter) {
  books(first: $first, after: $after, last: $last, before: $before, filter: $filter) {
    __typename
    edges { __typename cursor node { __typename id title } }
    pageInfo { __typename startCursor endCursor hasNextPage hasPreviousPage }
  }
}`;

/** Some neighbours out of nine books. */
export const pageOf = (...ids: number[]): Variables => ({
  books: {
    __typename: 'BookConnection',
    edges: ids.map((id) => ({ __typename: 'BookEdge', cursor: `c${id}`, node: book(String(id)) })),
    pageInfo: {
      __typename: 'PageInfo',
      startCursor: `c${ids[0]}`,
      endCursor: `c${ids.at(-1)}`,
      hasNextPage: ids.at(-1) !== 9,
      hasPreviousPage: ids[0] !== 1,
    },
  },
});

export const cachedPages: CachedQuery[] = [
  { document: BOOKS, variables: { first: 2 }, data: pageOf(1, 2) },
  { document: BOOKS, variables: { first: 2, after: 'c2' }, data: pageOf(3, 4) },
  { document: BOOKS, variables: { last: 1 }, data: pageOf(9) },
  { document: BOOKS, variables: { last: 1, before: 'c9' }, data: pageOf(8) },
  { document: BOOKS, variables: { first: 1, filter: { format: 'AUDIO' } }, data: pageOf(5) },
];
