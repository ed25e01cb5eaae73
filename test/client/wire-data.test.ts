import { ResultCache } from 'graphql-keel/cache';
import { expect, it } from 'vitest';
import { TestClient } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';

const dated = { text: '{ at }', kind: 'query', decode: ({ at }) => ({ at: new Date(at) }) };

it('raw gives the data both decoded and as it came, from the network and from a cache', async () => {
  const server = await scriptedServer(() => ({ body: { data: { at: 0 } } }));
  const method = new TestClient(server.url, { cache: new ResultCache() }).makeQuery(dated, { converter: String });
  for (const { data, wireData } of [await method.raw(), await method.raw()]) {
    expect([data, wireData]).toEqual([{ at: new Date(0) }, { at: 0 }]);
  }
  expect(server.requests).toHaveLength(1);
});

it.each([[{ value: 1 }], [null], [undefined]])('wireData is %j beside errors, with nothing to decode', async (data) => {
  const server = await scriptedServer(() => ({ body: { data, errors: [{ message: 'No' }] } }));
  expect(await new TestClient(server.url).open.raw()).toHaveProperty('wireData', data);
});
