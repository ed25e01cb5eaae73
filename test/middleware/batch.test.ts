import { batch, retry } from 'graphql-keel/middleware';
import { describe, expect, it, vi } from 'vitest';
import { flush, track } from '../support/async.js';
import { controlledClient, EXPIRED, NotFoundError } from '../support/client.js';
import { advance } from '../support/live-client.js';

function batching(options) {
  vi.useFakeTimers();
  const setup = controlledClient({ middleware: [batch(options)] });
  const sent = () =>
    setup.requests.map(({ body }) =>
      Array.isArray(body) ? body.map(({ variables }) => variables.n) : body?.variables.n,
    );
  return { ...setup, sent };
}

const ok = (value) => ({ data: { value } });

describe('batch', () => {
  it('leaves when full or when its time is up, and a lone operation goes as usual', async () => {
    const { api, sent } = batching({ maxSize: 3, waitMs: 50 });
    for (const n of [1, 2, 3, 4, 5]) void api.read({ n });
    await advance(49);
    expect(sent()).toEqual([[1, 2, 3]]);
    await advance(1);
    void api.read({ n: 6 });
    await advance(50);
    expect([sent(), vi.getTimerCount()]).toEqual([[[1, 2, 3], [4, 5], 6], 0]);
  });

  it('gives each call its own reply', async () => {
    const { api, requests } = batching();
    const calls = [1, 2, 3].map((n) => track(api.read({ n })));
    await advance();
    await requests[0].reply([ok(1), { errors: [{ message: 'Gone', extensions: { code: 'NOT_FOUND' } }] }, null], 404);
    expect(calls.map(({ value }) => value)).toEqual([
      { value: 1 },
      expect.any(NotFoundError),
      expect.objectContaining({ name: 'NetworkError' }),
    ]);
  });

  it('never mixes credentials or headers, and leaves uploads, GETs and opted-out calls alone', async () => {
    const { api, store, sent } = batching();
    void api.open({ n: 1 });
    void api.read({ n: 2 });
    void api.read({ n: 3 }, { headers: { 'x-tenant': 'b' } });
    for (const n of [4, 5]) void api.read({ n }, { context: { batch: false } });
    for (const n of [6, 7]) void api.read({ n }, { useGETForQueries: true });
    void api.write({ file: new Blob([]) });
    await flush();
    store.token = 'other';
    void api.read({ n: 8 });
    await advance();
    expect(sent().filter(Array.isArray)).toEqual([]);
    expect(sent()).toHaveLength(9);
  });

  it.each([
    [[ok(1)], '1'],
    [[ok(1), ok(2), ok(3)], '3'],
    [ok(1), 'no array'],
  ])('fails every call on the reply %j', async (body, count) => {
    const { api, requests } = batching();
    const calls = [api.read(), api.write()].map(track);
    await advance();
    await requests[0].reply(body);
    for (const { value } of calls)
      expect(value.message).toContain(`A batch of 2 operations was answered with ${count}`);
  });

  it.each([
    ['as a whole', { errors: [EXPIRED] }, [1, 2]],
    ['in part, where the mutation ran', [ok(1), { errors: [EXPIRED] }], 2],
  ])('replays only what did not run when a batch is refused %s', async (_case, body, replayed) => {
    const { api, requests, sent, finishRefresh } = batching();
    void api.write({ n: 1 });
    void api.read({ n: 2 });
    await advance();
    await requests[0].reply(body, 401);
    await finishRefresh();
    await advance();
    expect(sent()).toEqual([[1, 2], replayed]);
  });

  it('does not let another member’s 429 have a mutation retried', async () => {
    vi.useFakeTimers();
    const { api, requests } = controlledClient({ middleware: [retry(), batch()] });
    const [mutation] = [api.write(), api.read()].map(track);
    await advance();
    await requests[0].reply(
      [{ data: null, errors: [{ message: 'Mail failed', path: ['write'] }] }, { errors: [{ message: 'Slow down' }] }],
      429,
    );
    await advance(1000);
    expect([mutation.state, requests[1].body.operationName]).toEqual(['rejected', 'Read']);
  });

  it('drops a call that is aborted while it waits, and keeps replies in place for one aborted in flight', async () => {
    const { api, requests, sent } = batching();
    const calls = [api.read({ n: 1 }, { timeoutMs: 5 }), api.read({ n: 2 }, { timeoutMs: 15 }), api.read({ n: 3 })].map(
      track,
    );
    await advance();
    await requests[0].reply([ok(2), ok(3)]);
    expect([sent(), calls[2].value]).toEqual([[[2, 3]], { value: 3 }]);
  });

  it('sends nothing, and keeps no timer, after a reset', async () => {
    const { api, requests } = batching();
    track(api.write());
    await flush();
    api.session.reset();
    expect(vi.getTimerCount()).toBe(0);
    await advance();
    expect(requests).toEqual([]);
  });

  it('refuses a size below 1', () => {
    expect(() => batch({ maxSize: 0 })).toThrow('batches of 0 operations. Give maxSize a whole number, 1 or more');
  });
});
