import { inspect } from 'node:util';
import { ClientError, NetworkError } from 'graphql-keel';
import { retry } from 'graphql-keel/middleware';
import { describe, expect, it, vi } from 'vitest';
import { rejection } from '../support/async.js';
import { TestClient } from '../support/client.js';
import { closedAddress, scriptedServer } from '../support/http-server.js';
import { transports } from '../support/transports.js';

const coded = (code) => ({ errors: [{ message: 'No', extensions: { code } }] });

describe.each(transports)('over %s', (_name, transport) => {
  it.each([
    ['NotFoundError', coded('NOT_FOUND')],
    ['GraphQLResponseError', coded('OTHER')],
    ['HttpError', {}],
  ])('a %s has the reply, and keeps it out of logs', async (name, body) => {
    const headers = { 'set-cookie': 'session=hunter2' };
    const { url } = await scriptedServer(() => ({ status: 429, headers, body: { ...body, extensions: { cost: 7 } } }));
    const error = await rejection(new TestClient(url, transport()).open());
    expect(error.constructor.name).toBe(name);
    expect(error.response).toMatchObject({ status: 429, extensions: { cost: 7 } });
    expect(error.response.headers.get('set-cookie')).toBe('session=hunter2');
    expect(inspect(error, { depth: null })).not.toContain('hunter2');
  });

  async function errorAfterRedirect(status, body, variables) {
    const { url } = await scriptedServer((request) =>
      request.url === '/moved' ? { status: 400, body } : { status, headers: { location: '/moved' } },
    );
    return rejection(new TestClient(url, transport()).open(variables));
  }

  it.each(['<html>', { errors: [{ message: 'Must provide query string.' }] }])(
    'the reply %j after a 301 is put down to the redirect',
    async (body) => {
      expect((await errorAfterRedirect(301, body)).message).toContain('turns a POST into a GET with no body');
    },
  );

  it('so is the reply to an upload', async () => {
    const error = await errorAfterRedirect(302, '<html>', { file: new Blob(['x']) });
    expect(error.message).toContain('turns a POST into a GET with no body');
  });

  it('an error about something else keeps its message after a redirect', async () => {
    expect((await errorAfterRedirect(307, coded('TOKEN_EXPIRED'))).message).toBe('No');
  });
});

it('a class keeps a response of its own', async () => {
  class WithField extends ClientError {
    response = 'mine';
  }
  class WithGetter extends Error {
    get response() {
      return undefined;
    }
  }
  const api = new TestClient('/', { fetch: () => Promise.resolve(Response.json(coded('OWN'))) });
  api.errorMap = { OWN: WithField };
  expect((await rejection(api.open())).response).toBe('mine');
  api.errorMap = { OWN: WithGetter };
  expect((await rejection(api.open())).response).toBeUndefined();
});

describe('what fetch throws', () => {
  class SignedOutError extends Error {}
  class FetchError extends Error {}
  const errorWith = (fields, Class = Error) => Object.assign(new Class('https://example.com/?key=hunter2'), fields);

  async function callWith(thrown) {
    const fetch = vi.fn(() => Promise.reject(thrown));
    const api = new TestClient('/', { fetch, middleware: [retry({ retries: 1, baseDelayMs: 0 })] });
    return { error: await rejection(api.open()), tries: fetch.mock.calls.length };
  }

  it.each([
    ['a Next.js signal', errorWith({ digest: 'NEXT_REDIRECT' })],
    ['a postponed render', errorWith({ $$typeof: Symbol.for('react.postpone') })],
    ['a Response', new Response(null, { status: 302 })],
    ['a router’s redirect', { status: 303, location: '/login' }],
    ['an error of the app’s own', new SignedOutError('Sign in first.')],
    ['a bug', new TypeError('headers.set is not a function')],
  ])('comes through once, as it is, if it is %s', async (_kind, thrown) => {
    const { error, tries } = await callWith(thrown);
    expect(error).toBe(thrown);
    expect(tries).toBe(1);
  });

  it.each([
    ['', new TypeError('Failed to fetch')],
    ['', errorWith({})],
    ['', errorWith({ type: 'request-timeout' }, FetchError)],
    ['', new DOMException('Too slow', 'TimeoutError')],
    [' (ENOTFOUND)', errorWith({ code: 'ENOTFOUND' }, FetchError)],
    [' (CERT_HAS_EXPIRED)', errorWith({ cause: errorWith({ code: 'CERT_HAS_EXPIRED' }) }, TypeError)],
    [' (ECONNREFUSED)', errorWith({ cause: new AggregateError([errorWith({ code: 'ECONNREFUSED' })]) }, TypeError)],
    [' (dns error)', new TypeError('error sending request for url (https://example.com/): dns error')],
  ])('is otherwise a NetworkError, with the reason%s and without the URL', async (reason, thrown) => {
    const { error, tries } = await callWith(thrown);
    expect(error).toBeInstanceOf(NetworkError);
    expect([error.message, tries]).toEqual([`The query Open failed on the network${reason}.`, 2]);
  });

  it('is a TypeError if it is about an option', async () => {
    const api = new TestClient(`http://${await closedAddress()}/`, { fetchOptions: { credentials: 'always' } });
    expect(await rejection(api.open())).toMatchObject({
      name: 'TypeError',
      message: expect.stringContaining('one of its fetchOptions'),
    });
  });
});
