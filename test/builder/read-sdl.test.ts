import { createBuilder } from 'graphql-keel/builder';
import { expect, it } from 'vitest';

const BOOKS = 'type Book { title: String } type Query { book: Book }';

it.each([
  ['a fragment', 'fragment Cover on Book { title }'],
  ['a fragment named like a type', 'fragment Book on Book { ... { heading: title } }'],
  ['an operation', 'query Q($a: Int = 1) { book { title } }'],
  ['an extension of a directive', 'directive @a @b on FIELD extend directive @a @c'],
  ['empty braces, and a location that a vendor added', 'type Mutation {} directive @a on VENDOR'],
  ['enum values that are no names', 'enum Answer { true false null 2XL }'],
  ['a description with a stray backslash', '"Matches \\d+" scalar Digits'],
  ['an extension that is described, or empty', '"More" extend type Book { year: Int } extend type Book'],
  ['a default on a field, and empty parentheses', 'type Shelf { size: Int = 1 @deprecated() }'],
])('builds from SDL that also holds %s', (_what, more) => {
  for (const sdl of [`${BOOKS} ${more}`, `${more} ${BOOKS}`]) {
    expect(createBuilder(sdl).query({ book: { title: true } }).text).toBe('query{book{title}}');
  }
});

it('says where SDL is wrong, in a TypeError', () => {
  expect(() => createBuilder('type Query {\r\n  a Int\r\n}').query({ a: true })).toThrow(
    new TypeError(
      'createBuilder cannot read its SDL. Syntax error in type Query at 2:5: expected ":", but found "Int".',
    ),
  );
});

it('refuses SDL that is nested past the limit', () => {
  const sdl = `type Query { a: ${'['.repeat(100_000)}Int${']'.repeat(100_000)} }`;
  expect(() => createBuilder(sdl).query({ a: true })).toThrow('nested more than 1000 levels');
});
