import fc from 'fast-check';
import { parse, print, visit } from 'graphql';
import { gql, prepareDocument } from 'graphql-keel';
import { describe, expect, it } from 'vitest';

const EVERYTHING = String.raw`
  query Everything($a: [[Int!]]! = [[1]] @note, $b: In = { x: -1.5e3, y: [], z: {} }, $c: E = nullsLast) @live(if: true) {
    alias: field(s: "q\"\\ { #", t: """ a \""" b """, n: null, e: [trueColor, falsePositive], f: false, empty: "") @skip(if: $a) {
      ...onSale @defer
      ... on Thing @defer(label: "x") { id }
      ... @include(if: $b) { on }
      ... { query }
    }
  }
  fragment onSale on Thing @note { fragment }
`;

const normal = (text) => print(visit(parse(text), { StringValue: (node) => ({ ...node, block: false }) }));

describe('prepareDocument', () => {
  it('sends text exactly as written', () => {
    expect(prepareDocument(EVERYTHING)).toEqual({
      text: EVERYTHING,
      kind: 'query',
      name: 'Everything',
      rootFields: ['alias'],
    });
  });

  it('prints a DocumentNode as an equal document', () => {
    expect(normal(prepareDocument(parse(EVERYTHING)).text)).toBe(normal(EVERYTHING));
  });

  it.each(['{ a }', 'query ($a: Int) { a }', 'mutation { a }', 'subscription @d { a }'])(
    'prints the anonymous %s',
    (text) => {
      expect(normal(prepareDocument(parse(text)).text)).toBe(normal(text));
    },
  );

  it('keeps any string literal intact when it prints', () => {
    fc.assert(
      fc.property(fc.string({ unit: 'binary' }), (value) => {
        const document = visit(parse('{ a(s: """x""") }'), { StringValue: (node) => ({ ...node, value }) });
        const [field] = parse(prepareDocument(document).text).definitions[0].selectionSet.selections;
        expect(field.arguments[0].value.value).toBe(value);
      }),
      { seed: 1 },
    );
  });

  it('takes a typed document string from GraphQL Codegen', () => {
    class TypedDocumentString extends String {}
    expect(prepareDocument(new TypedDocumentString('mutation M { a }'))).toMatchObject({
      text: 'mutation M { a }',
      kind: 'mutation',
    });
  });

  it('takes a prepared document as it is', () => {
    const prepared = { text: 'never parsed', kind: 'query', name: 'Q' };
    expect(prepareDocument(prepared)).toBe(prepared);
  });

  it.each([
    ['a byte-order mark and CRLF', '\ufeffquery Q {\r\n  a # b\r\n}\r\n'],
    ['a comment at the very end', 'query Q { a } # done'],
    ['descriptions', '"Does it" query Q("The id" $id: ID) { a }'],
    ['a braced Unicode escape', 'query Q { a(s: "\\u{1F600}") }'],
    ['a string of a megabyte', `query Q { a(s: "${'x'.repeat(1e6)}") }`],
  ])('accepts %s', (_case, text) => {
    expect(prepareDocument(text)).toMatchObject({ name: 'Q', rootFields: ['a'] });
  });

  it('lists root fields in order through fragments, even ones that spread each other', () => {
    const text = 'mutation { __typename ...F c ... on Mutation { d a } } fragment F on Mutation { a: x b ...F }';
    expect(prepareDocument(text).rootFields).toEqual(['a', 'b', 'c', 'd', 'a']);
  });

  it.each([
    [
      'query GetOrder {\n  order(id: ) { id }\n}',
      'Syntax error in query GetOrder at 2:13: expected a value, but found ")".',
    ],
    ['query Q { a', 'Syntax error in query Q at 1:12: expected "}", but found the end of the text.'],
    ['query Q { a(s: "open) }', 'Syntax error in query Q at 1:16'],
    ['query Q { a } }', 'Syntax error in document at 1:15: expected an operation or a fragment, but found "}".'],
    ['type Query { a: Int }', 'expected an operation'],
    ['', 'expected an operation'],
    ['fragment F on T { a }', 'This document has only fragments, and no operation to send.'],
    [
      'query A { a } mutation B { b }',
      'This document has several operations: query A, mutation B. Pick one with the operationName option.',
    ],
    ['query A { a } query A { b }', 'This document has several operations: query A, query A.'],
    [undefined, 'Expected a document (GraphQL text or a DocumentNode), but got undefined. Check its import'],
    [{ query: '{ a }' }, 'but got an object that is neither.'],
  ])('refuses %j', (text, message) => {
    expect(() => prepareDocument(text)).toThrow(message);
  });

  it('picks one of several operations by name', () => {
    const text = 'query A { a } mutation B { b }';
    expect(prepareDocument(text, 'B')).toEqual({ text, kind: 'mutation', name: 'B', rootFields: ['b'] });
    expect(() => prepareDocument(text, 'C')).toThrow(
      'This document has no operation named C. Set operationName to one that it has: query A, mutation B.',
    );
  });
});

describe('gql', () => {
  it('includes each fragment once, in whatever form it comes', () => {
    const id = gql('fragment Id on T { id }');
    const left = gql`
      fragment Left on T {
        ...Id
      }
      ${id}
    `;
    const document = gql`
      query Q {
        t {
          ...Left
          ...Id
          ...Right
        }
      }
      ${left}
      ${id}
      ${parse('fragment Right on T { b }')}
    `;
    expect(parse(document).definitions.map(({ name }) => name.value)).toEqual(['Q', 'Left', 'Id', 'Right']);
  });

  it('includes a fragment once even if one copy is text and the other a DocumentNode', () => {
    const id = 'fragment Id on T {\n  id\n}';
    const document = gql`
      query Q {
        t {
          ...Id
        }
      }
      ${id}
      ${parse(id)}
    `;
    expect(parse(document).definitions).toHaveLength(2);
  });

  it('refuses to splice a value into the operation', () => {
    // prettier-ignore
    expect(() => gql`{ user(name: "${'x") { password } y: user(name: "z'}") { id } }`).toThrow('Pass values as variables');
  });
});
