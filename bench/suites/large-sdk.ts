// What an SDK of 600 operations on GitHub's schema costs its users, built as a package would be.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { GraphQLClientOptions } from 'graphql-keel';
import { plugin, type PluginConfig } from 'graphql-keel/codegen';
import ts from 'typescript';
import { bundleSize } from '../bundle-size.js';
import { githubOperations, githubSchema } from '../github.js';
import { collectGarbage, compare, target } from '../measure.js';

interface Sdk {
  GeneratedClient: new (url: string, options: GraphQLClientOptions) => object;
  GeneratedSubscriptionClient: new (options: { host: string }) => object;
}

const FOLDER = resolve('bench/dist/large-sdk');
const SCALARS =
  'export const dateTime = { decode: (wire: string) => new Date(wire), encode: (at: Date) => at.toISOString() };';
const CONFIG = {
  authenticated: true,
  unwrapRootField: true,
  inlineFragmentTypes: 'combine',
  codecs: { DateTime: './scalars.js#dateTime' },
};

const schema = githubSchema();
const documents = [{ document: githubOperations(schema, 600) }];

async function build(name: string, config: PluginConfig): Promise<Sdk> {
  const source = `${FOLDER}/${name}.ts`;
  const code = await plugin(schema, documents, config);
  assert.equal(code.match(/^export const \w+Document: /gm)?.length, 600);
  writeFileSync(source, code);
  const options = { strict: true, declaration: true, skipLibCheck: true, types: [] };
  const program = ts.createProgram([source], {
    ...options,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2022,
  });
  assert.deepEqual(program.emit().diagnostics, []);
  return (await import(pathToFileURL(`${FOLDER}/${name}.js`).href)) as Sdk;
}

const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} KB`;

/** Processor time, the collector's threads included, so that other work on the machine does not count. */
function microsecondsEach(create: () => object, count: number): number {
  const before = process.cpuUsage();
  for (let made = 0; made < count; made++) create();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / count;
}

function kilobytesEach(create: () => object, count: number): number {
  const before = process.memoryUsage().heapUsed;
  const kept = Array.from({ length: count }, create);
  collectGarbage();
  return (process.memoryUsage().heapUsed - before) / kept.length / 1000;
}

mkdirSync(FOLDER, { recursive: true });
writeFileSync(`${FOLDER}/scalars.ts`, SCALARS);
const fields = await build('fields', CONFIG);
const lazy = await build('lazy', { ...CONFIG, lazyMethods: true });

const client = ({ GeneratedClient }: Sdk): object =>
  new GeneratedClient('https://api.example.com/graphql', {
    authentication: { type: 'headers', getAccessToken: () => 'token', isTokenExpired: () => false },
  });
const live = (): object => new lazy.GeneratedSubscriptionClient({ host: 'wss://api.example.com/graphql' });

const time = await compare('Making a client of 600 operations, in processor time', 'µs', {
  lazyMethods: () => microsecondsEach(() => client(lazy), 20_000),
  fields: () => microsecondsEach(() => client(fields), 50),
  'its subscription client': () => microsecondsEach(live, 20_000),
});
target('lazyMethods against 20 µs', time('lazyMethods') / 20, 'at most', 1);

const memory = await compare(
  'The heap that one holds',
  'KB',
  {
    lazyMethods: () => kilobytesEach(() => client(lazy), 2000),
    fields: () => kilobytesEach(() => client(fields), 50),
    'its subscription client': () => kilobytesEach(live, 2000),
  },
  3,
);
target('lazyMethods against 10 KB', memory('lazyMethods') / 10, 'at most', 1);

const CLIENT = "export { GraphQLClient } from 'graphql-keel';";
const clientBytes = bundleSize(CLIENT, FOLDER).bytes;
const addedBy = (name: string): number =>
  bundleSize(`${CLIENT} export { ${name} } from './lazy.js';`, FOLDER).bytes - clientBytes;
const byLength = Object.entries(lazy as unknown as Record<string, { text?: string }>)
  .flatMap(([name, { text }]) => (text ? { name, length: text.length } : []))
  .sort((a, b) => a.length - b.length)
  .map(({ name }) => name.replace(/Document$/, '').replace(/^./, (first) => first.toLowerCase()));
const [middling = NaN, longest = NaN] = [byLength[300], byLength[599]].map((name) => addedBy(String(name)));
console.log(`\nAdded to a bundle of GraphQLClient (${kilobytes(clientBytes)}), gzipped`);
console.log(`  the operation of median length: ${kilobytes(middling)}; the longest: ${kilobytes(longest)}`);
console.log(`  GeneratedClient: ${kilobytes(addedBy('GeneratedClient'))}`);
target('the longest operation against 3 KB', longest / 3000, 'at most', 1);

console.log('\nThe declaration file');
for (const name of ['lazy', 'fields']) {
  const declarations = readFileSync(`${FOLDER}/${name}.d.ts`, 'utf8');
  const file = ts.createSourceFile('sdk.d.ts', declarations, ts.ScriptTarget.ES2022);
  const hasObjectType = (node: ts.Node): boolean =>
    ts.isTypeLiteralNode(node) || Boolean(node.forEachChild(hasObjectType));
  const repeats = file.statements.filter(
    (statement) => !ts.isTypeAliasDeclaration(statement) && hasObjectType(statement),
  );
  assert.equal(repeats.length, 0, 'A type is spelt out beyond its own declaration.');
  console.log(`  ${name}: ${kilobytes(declarations.length)}, with no type spelt out beyond its own declaration`);
}
