import { HttpError, NetworkError, SessionResetError } from 'graphql-keel';
import { incremental, stream } from 'graphql-keel/incremental';
import { describe, expect, it } from 'vitest';
import { rejection, silence } from '../support/async.js';
import { EXPIRED, ExpiredError, NotFoundError, TestClient } from '../support/client.js';
import { advance, connectedLive } from '../support/live-client.js';
import { collect, FIRST, LAST, NAMED, PRODUCT, WHOLE } from './support.js';

async function overSocket(options?) {
  const { live, server } = await connectedLive();
  live.onTokenExpired.mockImplementation(async () => void (live.store.token = 'new'));
  const api = new TestClient(undefined, { transport: live.transport, middleware: [incremental()], ...options });
  const sent = (type) => server.sockets.flatMap(({ frames }) => frames.filter((frame) => frame.type === type));
  return { live, server, sent, product: api.makeQuery(PRODUCT) };
}

async function afterFirstPart(options?) {
  const setup = await overSocket(options);
  const results = stream(setup.product, { id: 'p' });
  const first = results.next();
  await advance();
  setup.server.last.next(FIRST, 'p');
  expect((await first).value).toEqual({ data: NAMED, hasNext: true });
  return { ...setup, results };
}

describe('a reply in parts, over the socket', () => {
  it('is shown part by part', async () => {
    const { server, results } = await afterFirstPart();
    server.last.next(LAST, 'p');
    expect(await collect(results)).toEqual([{ data: WHOLE, hasNext: false }]);
  });

  it('is stopped by leaving the loop', async () => {
    const { sent, results } = await afterFirstPart();
    expect(sent('complete')).toHaveLength(0);
    await results.return();
    await advance();
    expect(sent('complete')).toHaveLength(1);
  });

  it('ends with a reset', async () => {
    const { live, results } = await afterFirstPart();
    live.session.reset();
    await expect(results.next()).rejects.toBeInstanceOf(SessionResetError);
  });

  it.each([
    ['the socket closes', (socket) => socket.close(1001), NetworkError],
    ['the server completes it early', (socket) => socket.finish('complete', undefined, 'p'), NetworkError],
    [
      'it passes maxResponseBytes',
      (socket) => socket.next({ extensions: { a: 'a'.repeat(450) }, hasNext: true }, 'p'),
      HttpError,
    ],
  ])('throws, and is not sent again, if %s', async (_how, cut, Class) => {
    const { server, sent, results } = await afterFirstPart({ maxResponseBytes: 500 });
    const failure = rejection(results.next());
    cut(server.last);
    await advance(5000);
    expect((await failure).constructor).toBe(Class);
    expect(sent('subscribe')).toHaveLength(1);
  });

  it.each([
    [
      'an error frame',
      (socket) => socket.finish('error', [{ message: 'Gone', extensions: { code: 'NOT_FOUND' } }], 'p'),
      NotFoundError,
    ],
    ['an expiry', (socket) => socket.next({ errors: [EXPIRED], hasNext: false }, 'p'), ExpiredError],
  ])('ends with the mapped error of %s after its first part, and starts no refresh', async (_how, fail, Class) => {
    const { live, server, results } = await afterFirstPart();
    fail(server.last);
    expect(await collect(results)).toEqual([{ data: NAMED, errors: [expect.any(Class)], hasNext: false }]);
    expect(live.onTokenExpired).not.toHaveBeenCalled();
  });

  it('is sent again after a refresh if its first part says that the token expired', async () => {
    const { server, product } = await overSocket();
    server.onSubscribe = (socket) => {
      const parts = socket.params.token === 'new' ? [FIRST, LAST] : [{ ...FIRST, errors: [EXPIRED] }];
      for (const part of parts) socket.next(part, 'p');
    };
    const call = product({ id: 'p' });
    await advance(3000);
    expect(await call).toEqual(WHOLE);
  });

  it('is marked incomplete, with a warning, without incremental()', async () => {
    const warn = silence('warn');
    const { server, product } = await overSocket({ middleware: [] });
    const call = product.raw({ id: 'p' });
    await advance();
    server.last.next(FIRST, 'p');
    expect(await call).toMatchObject({ data: NAMED, incomplete: true });
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('Add incremental()'));
  });
});
