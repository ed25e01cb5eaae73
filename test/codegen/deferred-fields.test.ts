import { expect, it } from 'vitest';
import { generate, install } from './generate.js';

const sdl = `
  interface Node { id: ID! }
  type Product implements Node { id: ID!, stock: Int!, maker: Maker!, tags: [String!]! }
  type Maker implements Node { id: ID!, name: String!, town: String! }
  type Query { product: Product!, node: Node! }
`;

const OPERATIONS = `
  query Inline($late: Boolean!) {
    product { id maker { name } tags @stream ... @defer(if: $late) { id stock maker { town } } }
  }
  query Spread { product { ...Outer } }
  query Typed { node { __typename id ... on Product @defer { stock } } }
  query Off { product { ... @defer(if: false) { stock } } }
  fragment Outer on Product { id ...Inner @defer }
  fragment Inner on Product { maker { name } }
`;

const USAGE = `
  import { watchQuery } from 'graphql-keel/cache';
  import { stream } from 'graphql-keel/incremental';
  import { useQuery } from 'graphql-keel/react';
  import type { GeneratedClient } from './sdk.js';

  type Same<A, B> = [A, B] extends [B, A] ? true : false;
  const is = <Wanted>() => <Found>(_value: Found, _isSame: Same<Found, Wanted>) => undefined;

  export async function use(api: GeneratedClient) {
    const whole = await api.inline({ late: true });
    is<number>()(whole.stock, true);
    is<string>()(whole.maker.town, true);
    is<string>()((await api.spread()).maker.name, true);

    for await (const { data } of stream(api.inline, { late: true })) {
      is<string>()(data.id, true);
      is<string>()(data.maker.name, true);
      is<string[]>()(data.tags, true);
      is<number | undefined>()(data.stock, true);
      is<string | undefined>()(data.maker.town, true);
    }
    for await (const { data } of stream(api.spread)) is<{ name: string } | undefined>()(data.maker, true);
    for await (const { data } of stream(api.typed)) {
      if (data.__typename === 'Product') is<number | undefined>()(data.stock, true);
    }
    for await (const { data } of stream(api.off)) is<number>()(data.stock, true);

    is<{ name: string } | undefined>()(watchQuery(api.spread).state.data!.maker, true);
    is<{ name: string } | undefined>()(useQuery(api.spread).data!.maker, true);
    is<number>()(useQuery(api.off).data!.stock, true);
    // @ts-expect-error A required variable is missing.
    stream(api.inline);
  }
`;

it('types deferred fields as present once awaited, and as optional while parts come', async () => {
  const code = await generate(OPERATIONS, { unwrapRootField: true }, { sdl });
  expect(code).toContain('...Inner@defer');
  expect(install(code, USAGE).errors()).toBe('');
});
