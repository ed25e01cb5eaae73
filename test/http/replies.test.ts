import { once } from 'node:events';
import { gzipSync } from 'node:zlib';
import { GraphQLResponseError, HttpError, NetworkError } from 'graphql-keel';
import { describe, expect, it } from 'vitest';
import { rejection } from '../support/async.js';
import { NotFoundError, TestClient } from '../support/client.js';
import { closedAddress, scriptedServer } from '../support/http-server.js';
import { transports } from '../support/transports.js';

describe.each(transports)('over %s', (_name, transport) => {
  async function clientFor(answer, options) {
    const { url } = await scriptedServer(typeof answer === 'function' ? answer : () => answer);
    return new TestClient(url, { ...transport(), ...options });
  }
  const errorFor = async (answer, options) => rejection((await clientFor(answer, options)).open());

  it.each([
    [502, '<html>Bad gateway</html>'],
    [200, '<html>Log in to this network</html>'],
    [200, ''],
    [204, ''],
    [200, 'null'],
    [200, '[]'],
    [200, '{"data":null}'],
    [200, '{"errors":[]}'],
    [200, '{"data":{"cut":'],
    [500, '{"data":{}}'],
  ])('%i with %j is an HttpError with the status and the body', async (status, body) => {
    const error = await errorFor({ status, body, headers: { 'x-trace': 'abc' } });
    expect(error).toBeInstanceOf(HttpError);
    expect(error).toMatchObject({ status, body, message: `The query Open got HTTP ${status}: not a GraphQL response` });
    expect(error.headers.get('x-trace')).toBe('abc');
  });

  it('keeps only an excerpt of a long page', async () => {
    expect((await errorFor({ status: 502, body: 'x'.repeat(1e5) })).body).toHaveLength(500);
  });

  it.each([
    [400, 'application/json'],
    [422, 'application/graphql-response+json; charset=utf-8'],
    [294, 'application/graphql-response+json'],
    [500, 'text/plain'],
  ])('%i as %s with coded errors is read as GraphQL', async (status, type) => {
    const body = { data: { a: 1 }, errors: [{ message: 'Gone', extensions: { code: 'NOT_FOUND' } }] };
    const error = await errorFor({ status, body, headers: { 'content-type': type } });
    expect(error).toBeInstanceOf(NotFoundError);
    expect(error).toMatchObject({ status, data: { a: 1 } });
  });

  it.each([
    [{ errors: 'Invalid API key' }, GraphQLResponseError, 'Invalid API key'],
    [{ errors: ['First', null] }, GraphQLResponseError, 'First'],
    [{ errors: { query: 'Required parameter missing' } }, GraphQLResponseError, 'Required parameter missing'],
    [{ message: 'Bad credentials' }, HttpError, 'Bad credentials'],
  ])('%j puts the server’s words in the error', async (body, Class, words) => {
    const error = await errorFor({ status: 401, body });
    expect(error).toBeInstanceOf(Class);
    expect(error).toMatchObject({ status: 401, message: expect.stringContaining(words) });
  });

  it('reads data beside an empty errors list, after a byte-order mark, with a character split across chunks', async () => {
    const bytes = Buffer.from('\ufeff{"errors":[],"data":{"value":"€"}}');
    const api = await clientFor((_request, response) => {
      response.write(bytes.subarray(0, -5), () => setImmediate(() => response.end(bytes.subarray(-5))));
    });
    expect(await api.open()).toEqual({ value: '€' });
  });

  it('gives a NetworkError with its cause for a refused connection and for a reply cut short', async () => {
    const refused = await rejection(new TestClient(`http://${await closedAddress()}/?key=hunter2`, transport()).open());
    const cut = await errorFor((_request, response) => void response.write('{"data":', () => response.destroy()));
    for (const error of [refused, cut]) {
      expect(error.constructor).toBe(NetworkError);
      expect(error).toMatchObject({ cause: expect.any(Error) });
    }
    expect(refused.message).toBe('The query Open failed on the network (ECONNREFUSED).');
  });

  it('hangs up on an endless reply at maxResponseBytes, and goes on with the next call', async () => {
    let closed;
    const api = await clientFor(
      (_request, response, count) => {
        if (count > 1) return { body: { data: { value: 1 } } };
        closed = once(response, 'close');
        response.write('x'.repeat(2000));
      },
      { maxResponseBytes: 1000 },
    );
    await expect(api.open()).rejects.toThrow('larger than maxResponseBytes (1000)');
    await closed;
    expect(await api.open()).toEqual({ value: 1 });
  });

  it('counts the limit in bytes, after decompression', async () => {
    const json = Buffer.from(JSON.stringify({ data: { value: 'é'.repeat(5000) } }));
    const reply = { body: gzipSync(json), headers: { 'content-encoding': 'gzip' } };
    expect((await (await clientFor(reply, { maxResponseBytes: json.length })).open()).value).toHaveLength(5000);
    expect((await errorFor(reply, { maxResponseBytes: json.length - 1 })).message).toContain('maxResponseBytes');
  });
});
