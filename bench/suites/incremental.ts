import assert from 'node:assert/strict';
import { incremental } from 'graphql-keel/incremental';
import { Api } from '../clients.js';
import { compare, milliseconds, target } from '../measure.js';

const CHUNK_BYTES = 16 * 1024;

const FORMATS = {
  'deferSpec=20220824': { announcement: {}, placeOf: (index: number) => ({ path: ['rows', index] }) },
  'incrementalSpec=v0.2': { announcement: { pending: [{ id: '0', path: ['rows'] }] }, placeOf: () => ({ id: '0' }) },
};

/** A reply with a part for each item, in chunks as a socket gives them. */
function replyOf(count: number, { announcement, placeOf }: (typeof FORMATS)[keyof typeof FORMATS]): Uint8Array[] {
  const items = Array.from({ length: count }, (_, index) => ({
    incremental: [{ ...placeOf(index), items: [{ id: index, title: `Row ${index}` }] }],
    hasNext: index < count - 1,
  }));
  const parts = [{ data: { rows: [] }, ...announcement, hasNext: true }, ...items].map(
    (part) => `\r\n---\r\ncontent-type: application/json\r\n\r\n${JSON.stringify(part)}`,
  );
  const body = Buffer.from(`${parts.join('')}\r\n-----\r\n`);
  return Array.from({ length: Math.ceil(body.length / CHUNK_BYTES) }, (_, index) =>
    body.subarray(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES),
  );
}

function timer(count: number, chunks: readonly Uint8Array[]): () => Promise<number> {
  const fetch = (): Promise<Response> => {
    const body = new ReadableStream<Uint8Array>({
      start(controller) {
        for (const chunk of chunks) controller.enqueue(chunk);
        controller.close();
      },
    });
    return Promise.resolve(new Response(body, { headers: { 'content-type': 'multipart/mixed; boundary="-"' } }));
  };
  const api = new Api('http://127.0.0.1/graphql', { fetch, middleware: [incremental()] });
  const getRows = api.makeQuery<undefined, { rows: unknown[] }>('{ rows @stream { id title } }');
  return () => milliseconds(async () => assert.equal((await getRows()).rows.length, count));
}

for (const [name, format] of Object.entries(FORMATS)) {
  const time = await compare(`An awaited method with one part for each streamed item, ${name}`, 'ms', {
    '10,000 items': timer(10_000, replyOf(10_000, format)),
    '100,000 items': timer(100_000, replyOf(100_000, format)),
  });
  // Growth with the square of the count would show as 100x.
  target('100,000 against 10,000', time('100,000 items') / time('10,000 items'), 'at most', 15);
}
