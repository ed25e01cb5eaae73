import { prepareDocument, SubscriptionClient } from 'graphql-keel';
import { NormalizedCache } from 'graphql-keel/cache';
import { mockSubscriptionServer } from 'graphql-keel/testing';
import { describe, expect, it, onTestFinished } from 'vitest';
import { TestClient } from '../support/client.js';

const many = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join(' ');

/** The keys under which a query's root fields `a` and `b` are stored. */
function storedKeys(text, variables?) {
  const cache = new NormalizedCache();
  cache.write(text, variables, { a: 1, b: 2 });
  return Object.keys(cache.flush().entries.Query ?? {});
}
const keyOf = (literal) => storedKeys(`{ a(x: ${literal}) }`)[0];

describe('a literal', () => {
  // Snapshots hold these keys, so they cannot change.
  const STORED = [
    ['1', ['1', '1.0', '10e-1', '0.1E+1']],
    ['0', ['0', '-0', '-0.0', '0e999']],
    ['0.1', ['0.1', '0.10', '1e-1']],
    ['1e+21', ['1e21', '1000000000000000000000']],
    ['9007199254740992', ['9007199254740992']],
    ['9007199254740993', ['9007199254740993', '9007199254740993.0', '9.007199254740993e15']],
    ['-9007199254740993', ['-9007199254740993']],
    ['123456789012345679e1', ['1234567890123456790']],
    ['10000000000000001e-17', ['0.10000000000000001']],
    ['1e999', ['1e999', '10e998']],
    ['1e-999', ['1e-999']],
    ['null', ['null']],
    ['"null"', ['"null"']],
    ['"9007199254740993"', ['"9007199254740993"']],
    ['"RED"', ['RED', '"RED"']],
    ['"é/"', ['"é/"', '"\\u00e9\\/"', '"\\u{E9}/"', '"""é/"""']],
    ['"😀"', ['"😀"', '"\\uD83D\\uDE00"', '"\\u{1F600}"']],
    ['"a\\tb"', ['"a\\tb"', '"a\tb"']],
    ['"a\\\\tb"', ['"a\\\\tb"', '"""a\\tb"""']],
    ['"a\\n b"', ['"a\\n b"', '"""\r\n  a\r\n   b\r\n"""']],
    ['{"$":"\\"\\\\d\\""}', ['"\\d"']],
    ['{"$":"007"}', ['007']],
    ['[1,-0.2,-3]', ['[1, -0.2, -3]', '[1-2e-1-3]']],
    ['{"a":[true],"b":{"__proto__":1}}', ['{ a: [true], b: { __proto__: 1 } }', '{ b: { __proto__: 1.0 } a: [true] }']],
  ];

  it.each(STORED)('is stored as %s however it is spelt', (stored, spellings) => {
    for (const spelling of spellings) expect(keyOf(spelling), spelling).toBe(`a{"x":${stored}}`);
  });

  it('shares its key with a variable of the same value', () => {
    const text = 'query ($x: Json) { a(x: $x) }';
    expect(storedKeys(text, { x: { b: 'c', a: 1.5, z: undefined } })).toEqual([keyOf('{ a: 1.50, b: """c""" }')]);
    expect(storedKeys(text, { x: { b: 0, 10: 0, 9: [undefined] } })).toEqual(['a{"x":{"9":[null],"10":0,"b":0}}']);
  });

  it('shares its key with a variable that JSON turns into the same value', () => {
    const text = 'query ($x: Json) { a(x: $x) }';
    expect(storedKeys(text, { x: [new Date(0)] })).toEqual([keyOf('["1970-01-01T00:00:00.000Z"]')]);
  });

  it('is found in a snapshot that keyed it by its spelling, at any depth', () => {
    const spelt = (name, literal) => name + JSON.stringify({ x: { $: literal } });
    const json = { [spelt('kept', '"""c"""')]: 1 };
    const inner = { [spelt('b', '"""c"""')]: json, [spelt('d', '"\\d"')]: 2 };
    const entries = { Query: { '>a': [[inner]] } };
    const cache = new NormalizedCache({ initialState: { version: 1, kind: 'normalized', entries } });
    expect(cache.read('{ a { b(x: "c") d(x: "\\d") } }').data).toEqual({ a: [[{ b: json, d: 2 }]] });
  });

  it('is exact as a default too, which null overrides', () => {
    const text = 'query ($x: ID = 9007199254740993) { a(x: $x) }';
    expect(storedKeys(text)).toEqual(['a{"x":9007199254740993}']);
    expect(storedKeys(text, { x: null })).toEqual(['a{"x":null}']);
  });
});

describe("a fragment's variable", () => {
  const F = 'fragment F($size: Int = 10) on Query { a(size: $size) }';

  it.each([
    ['takes its default', `{ ...F } ${F}`, {}, ['a{"size":10}']],
    ['takes an argument', `{ ...F(size: 1) } ${F}`, {}, ['a{"size":1}']],
    ['takes null', `{ ...F(size: null) } ${F}`, {}, ['a{"size":null}']],
    ['takes a variable', `query ($n: Int) { ...F(size: $n) } ${F}`, { n: 2 }, ['a{"size":2}']],
    ['takes its default for a variable with no value', `query ($n: Int) { ...F(size: $n) } ${F}`, {}, ['a{"size":10}']],
    [
      "hides the operation's, even with no value",
      'query ($size: Int) { ...F b(size: $size) } fragment F($size: Int) on Query { a(size: $size) }',
      { size: 3 },
      ['a', 'b{"size":3}'],
    ],
    [
      'is not seen by the fragments that it spreads',
      'query ($n: Int) { ...F(n: 1) } fragment F($n: Int) on Query { a(n: $n) ...G } fragment G on Query { b(n: $n) }',
      { n: 2 },
      ['a{"n":1}', 'b{"n":2}'],
    ],
    ['decides @skip', '{ ...F(off: true) } fragment F($off: Boolean!) on Query { a @skip(if: $off) b }', {}, ['b']],
  ])('%s', (_case, text, variables, keys) => {
    expect(storedKeys(text, variables)).toEqual(keys);
  });

  it('has its own value at each spread, down through fields', () => {
    const cache = new NormalizedCache();
    const user = (url) => ({ __typename: 'User', id: 1, pic: { url } });
    cache.write(
      '{ a { ...F(size: 1) } b { ...F(size: 2) } } fragment F($size: Int) on User { __typename id pic { url(size: $size) } }',
      {},
      { a: user('small'), b: user('large') },
    );
    expect(cache.read('{ a { pic { url(size: 2) } } }').data).toEqual({ a: { pic: { url: 'large' } } });
  });
});

it('adds __typename to the text in the places that stored hashes were made with', async () => {
  const sent = [];
  const transport = async ({ document }) => {
    sent.push(document.text);
    return { data: {}, status: 200, headers: new Headers() };
  };
  await new TestClient(undefined, { transport, cache: new NormalizedCache() }).request(
    '{a{b{c} ...on T{d{__typename}} # }\n} e{__typename @skip(if:true)} f{t:__typename}} fragment F on T{g{h}}',
  );
  expect(sent).toEqual([
    '{a{b{c __typename } ...on T{d{__typename}} # }\n __typename } e{__typename @skip(if:true) __typename } ' +
      'f{t:__typename __typename }} fragment F on T{g{h __typename }}',
  ]);
});

it('says so if a prepared document lacks the operation that it names', () => {
  expect(() => new NormalizedCache().read({ ...prepareDocument('query A { a }'), name: 'B' })).toThrow(
    new TypeError('The text of the prepared query B has no such operation. Make the document with prepareDocument.'),
  );
});

it('gives a subscription’s eventCreator the null that its document decodes an event to', async () => {
  const server = mockSubscriptionServer();
  class Live extends SubscriptionClient {
    connectionParams = () => ({});
    isTokenExpired = () => false;
    due = this.makeSubscription({
      name: 'due',
      subscription: { ...prepareDocument('subscription Due { due }'), decode: () => null },
      eventCreator: (data) => ({ data }),
    });
  }
  const live = new Live({ host: 'ws://mock.test', wsImpl: server.wsImpl, cache: new NormalizedCache() });
  onTestFinished(() => live.disconnect());
  const events = [];
  live.due.listen({}, (event) => events.push(event));
  live.signalReady();
  await live.connect();
  await server.whenSubscribed('Due');
  server.emit('Due', { due: '' });
  expect(events).toEqual([{ data: null }]);
});

describe('a large document', () => {
  it('may have a chain of 30,000 fragments, each spreading the next twice', () => {
    const chain = many(30_000, (index) => `fragment F${index} on Query { ...F${index + 1} ...F${index + 1} }`);
    expect(storedKeys(`{ ...F0 } ${chain} fragment F30000 on Query { a }`)).toEqual(['a']);
  });

  it('may hand an argument down 30,000 fragments, but is refused if they double it', () => {
    const chain = (length, value) =>
      `{ ...F0(x: 1) } fragment F${length}($x: Json) on Query { a(x: $x) } ` +
      many(length, (index) => `fragment F${index}($x: Json) on Query { ...F${index + 1}(x: ${value}) }`);
    expect(storedKeys(chain(30_000, '$x'))).toEqual(['a{"x":1}']);
    expect(storedKeys(chain(2, '[$x, $x]'))).toEqual(['a{"x":[[1,1],[1,1]]}']);
    expect(() => storedKeys(chain(100, '[$x, $x]'))).toThrow('$x of fragment F9 is put together from more than 1000');
  });

  it('may select one field 200,000 times', () => {
    expect(storedKeys(`{ ${'a '.repeat(200_000)} }`)).toEqual(['a']);
  });

  it('may have fragments that double the fields at each of 100 levels', () => {
    const level = (index) => `fragment F${index} on T { a { ...F${index + 1} } b { ...F${index + 1} } }`;
    expect(storedKeys(`{ a b ... @skip(if: true) { ...F0 } } ${many(100, level)}`)).toEqual(['a', 'b']);
    expect(new NormalizedCache().read(`{ ...F0 } ${many(100, level)}`).data).toBeNull();
  });

  it('may be nested as deeply as the parser allows', () => {
    expect(keyOf('['.repeat(999) + ']'.repeat(999))).toHaveLength(2005);
    const text = '{ a '.repeat(1000) + '}'.repeat(1000);
    const data = JSON.parse(`${'{"a":'.repeat(1000)}1${'}'.repeat(1000)}`);
    const cache = new NormalizedCache();
    cache.write(text, {}, data);
    expect(JSON.stringify(cache.read(text).data)).toBe(JSON.stringify(data));
  });
});
