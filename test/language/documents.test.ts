import { parse } from 'graphql';
import { parse as parse17 } from 'graphql-17';
import { gql, prepareDocument } from 'graphql-keel';
import { describe, expect, it } from 'vitest';
import { parseDocument } from '../../src/language/parse-document.js';

const many = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join(' ');
const name = (value) => ({ kind: 'Name', value });
const selecting = (...selections) => ({ kind: 'SelectionSet', selections });
const queryOf = (selectionSet) => ({
  kind: 'Document',
  definitions: [{ kind: 'OperationDefinition', operation: 'query', selectionSet }],
});

describe('a syntax error', () => {
  it.each([
    ['query Q {\r  a(b: )\r}', 'query Q at 2:8: expected a value, but found ")".'],
    ['query Q {\u00a0a }', 'query Q at 1:10: expected a name, but found the character U+00A0.'],
    ['{ a(b: “c”) }', 'query at 1:8: expected a value, but found the character U+201C.'],
    ['{ a(b: """c) }', 'query at 1:8: expected a value, but found a block string that is not closed.'],
    ['{ a(token "secret") }', 'query at 1:11: expected ":", but found a string.'],
    ['{ a } fragment on T { a }', 'document at 1:16: expected the fragment\'s name, but found "on".'],
  ])('in %j says where it is and what is there', (text, message) => {
    expect(() => prepareDocument(text)).toThrow(new SyntaxError(`Syntax error in ${message}`));
  });

  it.each([
    '{ a(b: "\\uD800") }',
    '{ a(b: "C:\\dir", c: "\\u{110000}") }',
    '{ a(b: 007, c: 0x1F, d: 1., e: 2024-12-25, f: [1--2]) }',
    'query ($a: Int = $b) { a }',
    '"Why" { a }',
    '{ a } fragment on on T { a }',
  ])('is left to the server in %s', (text) => {
    expect(prepareDocument(text).text).toBe(text);
  });
});

describe('a DocumentNode', () => {
  it('prints in the layout that stored hashes were made from', () => {
    const text = `"Why" query Q($a: [Int!]! = [1, 2] @x, $b: In = { c: {}, d: [] }) @live(if: true) {
      e: f(g: """ h "i" """, j: null, k: 1.50, l: RED) @skip(if: $a) { ...F @defer ... on T { m } ... @y { n } }
    } fragment F on T @z @w { o } { p }`;
    expect(prepareDocument(parse17(text), 'Q').text).toBe(
      'query Q($a: [Int!]! = [1 2] @x $b: In = {c: {} d: []}) @live(if: true) { ' +
        'e: f(g: " h \\"i\\" " j: null k: 1.50 l: RED) @skip(if: $a) { ...F @defer ... on T { m } ... @y { n } } ' +
        '} fragment F on T @z  @w { o } query { p }',
    );
  });

  it('keeps fragment arguments and their defaults', () => {
    const text = 'query { ...F(size: 1) } fragment F($size: Int = 2) on Query { pic(size: $size) }';
    const node = parse17(text, { experimentalFragmentArguments: true });
    expect(prepareDocument(node)).toEqual({ text, kind: 'query', rootFields: ['pic'] });
  });

  it('keeps an empty selection set that was written', () => {
    expect(prepareDocument(parse17('{ a {} ... {} b }')).text).toBe('query { a { } ... { } b }');
  });

  it('may be made by hand, with null and empty parts', () => {
    const leaf = { kind: 'Field', alias: null, name: name('a'), arguments: null, selectionSet: selecting() };
    expect(prepareDocument(queryOf(selecting(leaf))).text).toBe('query { a }');
  });

  it('is refused by name if it holds SDL', () => {
    expect(() => prepareDocument(parse('{ a } type Query { a: Int }'))).toThrow(
      new SyntaxError(
        'This DocumentNode has a node of kind ObjectTypeDefinition where an operation or a fragment belongs.',
      ),
    );
  });
});

describe('nesting', () => {
  const shapes = [
    ['selections', (levels) => `query ${'{ a '.repeat(levels)}${'} '.repeat(levels)}`.trim()],
    ['lists', (levels) => `query { a(b: ${'['.repeat(levels - 1)}${']'.repeat(levels - 1)}) }`],
    ['objects', (levels) => `query { a(b: ${'{c: '.repeat(levels - 1)}1${'}'.repeat(levels - 1)}) }`],
    ['types', (levels) => `query($a: ${'['.repeat(levels)}Int${']'.repeat(levels)}) { a }`],
  ];

  it.each(shapes)('of %s may go 1,000 levels deep', (_what, write) => {
    expect(prepareDocument(parse(write(1000))).text).toBe(write(1000));
  });

  it.each(shapes)('of %s is refused past that', (_what, write) => {
    const limit = 'nested more than 1000 levels deep, which is the limit.';
    expect(() => prepareDocument(write(1001))).toThrow(limit);
    expect(() => prepareDocument(write(1_000_000))).toThrow(limit);
    expect(() => prepareDocument(parse(write(1001)))).toThrow(`This DocumentNode is circular, or ${limit}`);
  });

  it('is refused in a DocumentNode that holds itself', () => {
    const selectionSet = selecting();
    selectionSet.selections.push({ kind: 'Field', name: name('a'), selectionSet });
    expect(() => prepareDocument(queryOf(selectionSet))).toThrow('circular');
  });
});

describe('a large document', () => {
  it('may have a chain of 30,000 fragments, each spreading the next twice', () => {
    const chain = many(30_000, (index) => `fragment F${index} on Query { ...F${index + 1} ...F${index + 1} }`);
    expect(prepareDocument(`{ ...F0 } ${chain} fragment F30000 on Query { a }`).rootFields).toEqual(['a']);
  });

  it('may spread 50,000 fragments side by side', () => {
    const fragments = many(50_000, (index) => `fragment F${index} on Query { f${index} }`);
    const text = gql(`{ ${many(50_000, (index) => `...F${index}`)} }`, fragments);
    expect(prepareDocument(text).rootFields).toHaveLength(50_000);
  });

  it.each([
    ['a string', () => `{ a(b: "${'x'.repeat(2e7)}") }`],
    ['a block string', () => `{ a(b: """${'x'.repeat(2e7)}""") }`],
    ['blank space', () => `{ a ${' '.repeat(2e7)} }`],
  ])('may have %s of 20 megabytes', (_what, write) => {
    expect(prepareDocument(write()).rootFields).toEqual(['a']);
  });
});

it('parses a text once, and forgets it after many others', () => {
  const tree = parseDocument('{ kept }');
  expect(parseDocument('{ kept }')).toBe(tree);
  for (let index = 0; index < 300; index++) parseDocument(`{ other${index} }`.padEnd(1000));
  expect(parseDocument('{ kept }')).not.toBe(tree);
});

describe('gql', () => {
  it.each([
    ['fragment F on T { user name }', 'fragment F on T { username }'],
    ['fragment F on T { a(b: [1 2]) }', 'fragment F on T { a(b: [12]) }'],
    ['fragment F on T { a(b: """x "y z" #\n1""") }', 'fragment F on T { a(b: """x "y z" #\n 2\n3""") }'],
    ['fragment F($a: Int = 1) on T { a }', 'fragment F($a: Int = 2) on T { a }'],
  ])('keeps both %j and %j, for the server to refuse', (first, second) => {
    expect(gql('{ ...F }', first, second)).toBe(`{ ...F }\n${first}\n${second}`);
  });

  it('includes a fragment once however its strings are written', () => {
    const fragment = 'fragment F on T { a(b: """c""") }';
    expect(gql('{ ...F }', fragment, parse(fragment))).toBe('{ ...F }\nfragment F on T { a(b: "c") }');
  });

  it('keeps the comments around what it appends', () => {
    expect(gql('{ a }', ' # one\nfragment A on T { a } # two\n\nfragment B on T { b } # three ')).toBe(
      '{ a }\n# one\nfragment A on T { a } # two\nfragment B on T { b } # three',
    );
  });
});
