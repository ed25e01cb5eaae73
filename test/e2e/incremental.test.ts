import { createServer } from 'node:http';
import { buildSync } from 'esbuild';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { graphql17Server, NESTED, NESTED_DATA, yogaServer } from '../incremental/servers.js';
import { listen } from '../support/http-server.js';
import { launchChromium } from './support/browser.js';

const SCRIPT = `
  import { GraphQLClient } from './src/portable.ts';
  import { incremental, stream } from './src/incremental/index.ts';

  globalThis.read = async (url, document) => {
    const method = new GraphQLClient(url, { middleware: [incremental()] }).makeQuery(document);
    const results = [];
    for await (const { data } of stream(method)) results.push(data);
    return { results, awaited: await method() };
  };
`;

let browser;
beforeAll(async () => (browser = await launchChromium()));
afterAll(() => browser?.close());

it.each([
  ['Yoga', yogaServer],
  ['graphql 17, written byte by byte', () => graphql17Server()],
])('reads a reply in parts in Chromium, from %s on another origin', async (_name, create) => {
  const url = `${await listen(create())}/graphql`;
  const page = await browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(
    await listen(createServer((_request, response) => response.setHeader('content-type', 'text/html').end())),
  );
  const [{ text }] = buildSync({
    stdin: { contents: SCRIPT, resolveDir: '.' },
    bundle: true,
    write: false,
  }).outputFiles;
  await page.addScriptTag({ content: text });

  const { results, awaited } = await page.evaluate((args) => globalThis.read(...args), [url, NESTED]);
  expect(results[0].product.reviews).toEqual([{ stars: 5 }]);
  expect([results.at(-1), awaited]).toEqual([NESTED_DATA, NESTED_DATA]);
});
