import { HttpError } from 'graphql-keel';
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { batch, dedupe, persistedQueries } from 'graphql-keel/middleware';
import { mockTransport } from 'graphql-keel/testing';
import { describe, expect, it } from 'vitest';
import { rejection } from '../support/async.js';
import { TestClient } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';
import { transports } from '../support/transports.js';
import { collectWarnings } from '../support/warnings.js';

const BIG = 9007199254740993n;
const REPLY = '{"data":{"value":9007199254740993}}';

const json = {
  parse: (text) =>
    JSON.parse(text.replace(/:(\d{16,})/g, ':"#$1"'), (_key, value) =>
      typeof value === 'string' && value.startsWith('#') ? BigInt(value.slice(1)) : value,
    ),
  stringify: (root) =>
    JSON.stringify(root, (_key, value) => (typeof value === 'bigint' ? `#${value}` : value)).replace(/"#(\d+)"/g, '$1'),
};

describe.each(transports)('the json option over %s', (_name, transport) => {
  async function serve(options, body = REPLY) {
    const { url, requests } = await scriptedServer(() => ({ body }));
    return { api: new TestClient(url, { ...transport(), json, ...options }), requests };
  }

  it('writes and reads a persisted query by GET', async () => {
    const { api, requests } = await serve({ useGETForQueries: true, middleware: [persistedQueries()] });
    expect(await api.open({ n: BIG })).toEqual({ value: BIG });
    expect(decodeURIComponent(requests[0].url)).toContain('variables={"n":9007199254740993}');
  });

  it('writes and reads a batch', async () => {
    const { api } = await serve({ middleware: [batch({ maxSize: 2 })] }, `[${REPLY},${REPLY}]`);
    expect(await Promise.all([api.open({ n: BIG }), api.open()])).toEqual([{ value: BIG }, { value: BIG }]);
  });

  it('writes the operation of an upload', async () => {
    const { api, requests } = await serve();
    await api.open({ n: BIG, file: new Blob(['x']) });
    expect((await requests[0].form()).get('operations')).toContain('"n":9007199254740993');
  });

  it('is named when its parse throws on good JSON', async () => {
    const cause = new Error('No.');
    const parse = () => {
      throw cause;
    };
    const error = await rejection((await serve({ json: { ...json, parse } })).api.open());
    expect(error).toBeInstanceOf(HttpError);
    expect(error).toMatchObject({ cause, message: expect.stringContaining('the json option') });
  });
});

describe('BigInt variables', () => {
  function echoing(options) {
    const transport = mockTransport({ Open: ({ n }) => ({ value: { n, text: 'n1' } }) });
    return { api: new TestClient(undefined, { transport, json, ...options }), calls: transport.calls };
  }
  const ids = [BIG, BIG - 1n, String(BIG), BIG];

  it('are told apart by dedupe()', async () => {
    const { api, calls } = echoing({ middleware: [dedupe()] });
    const results = await Promise.all(ids.map((n) => api.open({ n })));
    expect(results.map(({ value }) => value.n)).toEqual(ids);
    expect(calls).toHaveLength(3);
  });

  it.each([ResultCache, NormalizedCache])('are told apart, and BigInt results kept, by a %o', async (Cache) => {
    const cache = new Cache();
    const { api, calls } = echoing({ cache });
    for (const n of ids) expect((await api.open({ n })).value).toEqual({ n, text: 'n1' });
    expect(calls).toHaveLength(3);
  });
});

describe('without the json option', () => {
  async function warningsFor(value) {
    const warnings = collectWarnings();
    const api = new TestClient('/', { fetch: () => Promise.resolve(new Response(`{"data":{"value":${value}}}`)) });
    await api.open();
    await api.open();
    return warnings;
  }

  it('an integer that is rounded is reported once, wherever it stands', async () => {
    for (let offset = 0; offset < 17; offset++) {
      const warnings = await warningsFor(`[1,${' '.repeat(offset)}-9007199254740993]`);
      expect(warnings.splice(0)).toEqual([expect.stringMatching(/The field "value" .* rounded.* option json/)]);
    }
  });

  it.each(['9007199254740991', '"9007199254740993"', '"id: 9007199254740993, ok"', '0.12345678901234567891', '1e21'])(
    '%s is no cause for a warning',
    async (value) => {
      expect(await warningsFor(value)).toEqual([]);
    },
  );
});
