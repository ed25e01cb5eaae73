import { execFile, spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { transformSync } from 'esbuild';
import ts from 'typescript';
import { expect, it, onTestFinished } from 'vitest';
import { entryPoints } from '../../scripts/entry-points.js';
import { shopForTest } from '../support/http-server.js';
import { scratchFolder } from '../support/scratch.js';
import { brokenLinksOf } from './links.js';
import { examplesOf, pages, samplesOf, sources } from './samples.js';

it('every TypeScript sample, on a page or in a doc comment, compiles', { timeout: 120_000 }, () => {
  const examples = sources.flatMap(examplesOf);
  // The samples stand, as if they were files, beside the shop's SDK, so that their relative imports lead there.
  const samples = new Map(
    [...pages.flatMap(samplesOf), ...examples].map(({ page, line, extension, code }) => [
      resolve('examples/shop/sdk', `${page.replaceAll('/', '-')}-${line}.${extension}`),
      `${code}\nexport {};`,
    ]),
  );
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile('tsconfig.json', ts.sys.readFile).config,
    ts.sys,
    process.cwd(),
  );
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => samples.get(resolve(path)) ?? ts.sys.readFile(path);
  const program = ts.createProgram(
    [...samples.keys(), 'test/docs/ambient.d.ts'],
    { ...options, noImplicitOverride: false },
    host,
  );
  const problems = [...samples.keys()].flatMap((path) =>
    ts.getPreEmitDiagnostics(program, program.getSourceFile(path)),
  );
  expect(examples.length).toBeGreaterThan(10);
  expect(samples.size).toBeGreaterThan(examples.length + 10);
  expect(ts.formatDiagnostics(problems, host)).toBe('');
});

/** Node's arguments to run the first samples of some pages as one program, against a shop. */
function programOf(pagesToJoin, shop) {
  const source = pagesToJoin.map((page) => samplesOf(page)[0].code).join('\n');
  const local = source.replaceAll('127.0.0.1:4000', new URL(shop.url).host).replace(', 2000)', ', 50)');
  const { code } = transformSync(local, { loader: 'ts', target: 'es2022' });
  return ['--import', 'tsx', '--input-type=module', '-e', code];
}

it.each([
  ['README.md', 'The first order is order-1\n'],
  ['docs/getting-started.md', 'Brass anchor\nBrass bucket\n'],
])('the first sample of %s runs against the shop', async (page, output) => {
  const { stdout } = await promisify(execFile)(process.execPath, programOf([page], await shopForTest()));
  expect(stdout).toBe(output);
});

it('the samples for authentication and subscriptions, joined, miss no order across an expiry', async () => {
  const shop = await shopForTest();
  const child = spawn(process.execPath, programOf(['docs/authentication.md', 'docs/subscriptions.md'], shop));
  onTestFinished(() => child.kill());
  const orders = [];
  let refreshes = 0;
  for await (const line of createInterface({ input: child.stdout })) {
    if (line === 'Refreshing the token.') refreshes++;
    if (!line.startsWith('Received')) continue;
    orders.push(Number(/\d+/.exec(line)[0]));
    if (orders.length === 2) shop.expireTokens();
    if (refreshes > 0 && orders.length >= 6) break;
  }
  expect(orders.slice(0, 6)).toEqual([1, 2, 3, 4, 5, 6]);
  expect(refreshes).toBe(1);
});

it.each(pages)('every relative link in %s leads to a file, and to a heading if it names one', (page) => {
  expect(brokenLinksOf(page)).toEqual([]);
});

it('the link check finds a missing file and a missing heading, and leaves code alone', () => {
  const folder = scratchFolder({
    'a.md': [
      '# Top',
      '[1](#top) [2](b.md#the-retry-option) [3](b.md#twice-1) [4](https://example.com/#x) `[5](code.md)`',
      '[6](#bottom) [7](c.md) [8](b.md#twice-2) [9](b.md#comment)',
    ].join('\n\n'),
    'b.md': ['## The `retry()` option', '## Twice', '## Twice', '```sh\n# comment\n```'].join('\n\n'),
  });
  expect(brokenLinksOf(join(folder, 'a.md'))).toEqual(['#bottom', 'c.md', 'b.md#twice-2', 'b.md#comment']);
});

it.each(entryPoints)('the reference has a module named $specifier', ({ specifier }) => {
  const folder = specifier.split('/')[1];
  const source = readFileSync(folder ? `src/${folder}/index.ts` : 'src/portable.ts', 'utf8');
  expect(/@module (\S+)/.exec(source)?.[1]).toBe(specifier);
});

const reportOf = (specifier) => readFileSync(`api/${specifier.replace('/', '-')}.api.md`, 'utf8');

// TypeDoc lets an interface with no comment pass if it extends one that has one, and shows that in its place.
it.each(entryPoints)('every export of $specifier has a comment of its own', ({ specifier }) => {
  expect(reportOf(specifier).match(/(?<=@public \(undocumented\)\n)export .*/g)).toBeNull();
});

// In an object type that is no interface, the build moves a one-line comment to the end of the line before, where
// editors do not find it. Write such a comment over three lines.
it.each(entryPoints)('every comment of $specifier stays with its member when it is built', ({ specifier }) => {
  expect(reportOf(specifier).match(/.*; \/\*\*.*/g)).toBeNull();
});
