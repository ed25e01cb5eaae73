import { describe, expect, it, vi } from 'vitest';
import { TestClient } from '../support/client.js';
import { scriptedServer } from '../support/http-server.js';
import { transports } from '../support/transports.js';
import { collectWarnings } from '../support/warnings.js';

const json = (value) => `{"data":{"value":"${value}"}}`;
const bytes = (value) => Buffer.from(json(value), 'latin1');
const utf16 = (text) => Buffer.from(text, 'utf16le');

const READ_EVERYWHERE = [
  ['UTF-8', '', Buffer.from(json('é€😀\ufffd')), 'é€😀\ufffd'],
  ['Latin-1', '; charset=ISO-8859-1', bytes('caf\xe9'), 'café'],
  ['Windows-1252', ';charset="windows-1252"', bytes('\x80\x93\x9f'), '€“Ÿ'],
  ['UTF-8 that is labelled Latin-1', '; charset=iso-8859-1', Buffer.from(json('café')), 'café'],
  ['UTF-8 whose mark overrules its label', '; charset=koi8-r', Buffer.from(`\ufeff${json('é')}`), 'é'],
  ['UTF-16 with a little-endian mark', '', utf16(`\ufeff${json('é😀')}`), 'é😀'],
  ['UTF-16 with a big-endian mark', '', utf16(`\ufeff${json('é😀')}`).swap16(), 'é😀'],
  ['UTF-16 with only a label', '; charset=utf-16', utf16(json('é😀')).swap16(), 'é😀'],
];

describe.each(transports)('over %s', (_name, transport) => {
  async function clientFor(parameters, body) {
    const { url } = await scriptedServer(() => ({
      body,
      headers: { 'content-type': `application/json${parameters}` },
    }));
    return new TestClient(url, transport());
  }

  it.each([...READ_EVERYWHERE, ['Shift JIS', '; charset=Shift_JIS', bytes('\x93\xfa\x96\x7b'), '日本']])(
    'reads %s',
    async (_charset, parameters, body, value) => {
      const warnings = collectWarnings();
      expect(await (await clientFor(parameters, body)).open()).toEqual({ value });
      expect(warnings).toEqual([]);
    },
  );

  it.each([
    ['', 'has bytes that are not valid UTF-8'],
    ['; charset=klingon', 'names the charset klingon'],
  ])('warns once when it cannot read a reply with "%s" faithfully', async (parameters, words) => {
    const warnings = collectWarnings();
    const api = await clientFor(parameters, bytes('caf\xe9'));
    await api.open();
    expect(await api.open()).toEqual({ value: 'caf\ufffd' });
    expect(warnings).toEqual([expect.stringContaining(`The reply to the query Open ${words}`)]);
  });
});

describe('with no TextDecoder', () => {
  it.each([...READ_EVERYWHERE, ['invalid bytes', '', bytes('a\xe9b'), 'a\ufffdb']])(
    'reads %s',
    async (_charset, parameters, body, value) => {
      collectWarnings();
      const response = new Response(body, { headers: { 'content-type': `application/json${parameters}` } });
      vi.stubGlobal('TextDecoder', undefined);
      expect(await new TestClient('/', { fetch: () => Promise.resolve(response) }).open()).toEqual({ value });
    },
  );
});

describe('with no body stream', () => {
  const headers = new Headers({ 'content-type': 'application/json; charset=latin1' });
  const open = (parts) =>
    new TestClient('/', { fetch: () => Promise.resolve({ status: 200, headers, ...parts }) }).open();

  it('reads another charset from arrayBuffer()', async () => {
    const arrayBuffer = () => Promise.resolve(Uint8Array.from(bytes('\xe9')).buffer);
    expect(await open({ arrayBuffer, text: () => Promise.resolve(json('\ufffd')) })).toEqual({ value: 'é' });
  });

  it('falls back on text(), less its byte-order mark, if arrayBuffer() refuses', async () => {
    const arrayBuffer = () => Promise.reject(new Error('not implemented'));
    expect(await open({ arrayBuffer, text: () => Promise.resolve(`\ufeff${json('é')}`) })).toEqual({ value: 'é' });
  });
});
