import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { printSchema } from 'graphql';
import { plugin } from 'graphql-keel/codegen';
import { githubSchema } from '../github.js';
import { compare, target } from '../measure.js';
import { typeCheck } from '../type-check.js';

const folder = resolve('bench/dist/builder');
mkdirSync(folder, { recursive: true });
execFileSync(process.execPath, ['scripts/ensure-installed.js', 'bench/genql'], { stdio: 'ignore' });

const schema = githubSchema();
writeFileSync(`${folder}/bundle.ts`, await plugin(schema, [], { emit: 'bundle' }));
writeFileSync(`${folder}/schema.graphql`, printSchema(schema));
execFileSync('bench/genql/node_modules/.bin/genql', [
  '--schema',
  `${folder}/schema.graphql`,
  '--output',
  `${folder}/genql`,
]);

function gzipped(path: string): number {
  const { outputFiles } = buildSync({ entryPoints: [`${folder}/${path}`], minify: true, write: false });
  return gzipSync(outputFiles[0]?.contents ?? '', { level: 9 }).length;
}
const size = gzipped('bundle.ts');
console.log(`\nGitHub's schema at run time, gzipped: ${size} bytes; genql's is ${gzipped('genql/types.ts')}`);
target('against 40 KB', size / 40_000, 'at most', 1);

const selection = (args: string): string => `{
  repository: {
    ${args}: { owner: 'graphql', name: 'graphql-js' },
    name: true,
    issues: {
      ${args}: { first: 10, states: ['OPEN'], orderBy: { field: 'CREATED_AT', direction: 'DESC' } },
      totalCount: true,
      nodes: {
        title: true,
        author: { login: true },
        labels: { ${args}: { first: 5 }, nodes: { name: true, color: true } },
        comments: { ${args}: { last: 3 }, nodes: { body: true, author: { login: true } } },
      },
    },
  },
}`;
// The last line fails to compile unless the result has real types.
const use = `const login = data.repository?.issues.nodes?.[0]?.comments.nodes?.[0]?.author?.login;
  export const text: string | undefined = login;
  // @ts-expect-error
  export const wrong: number | undefined = login;`;
writeFileSync(
  `${folder}/with-keel.ts`,
  `import type { GraphQLClient } from 'graphql-keel';
  import { createBuilder } from 'graphql-keel/builder';
  import { typeBundle, type Schema } from './bundle.js';
  declare const api: GraphQLClient;
  const data = await api.request(createBuilder<Schema>(typeBundle).query(${selection('$args')}));
  ${use}`,
);
writeFileSync(
  `${folder}/with-genql.ts`,
  `import { createClient } from './genql/index.js';
  const data = await createClient().query(${selection('__args')});
  ${use}`,
);
assert.ok(readFileSync(`${folder}/genql/schema.ts`, 'utf8').includes('interface Repository '));

for (const [measure, title] of [
  ['checkMs', 'the checker alone'],
  ['totalMs', 'with reading and binding every file'],
] as const) {
  const ms = await compare(
    `Type-checking a nested query on GitHub's schema, ${title}`,
    'ms',
    {
      'graphql-keel': () => typeCheck(`${folder}/with-keel.ts`)[measure],
      genql: () => typeCheck(`${folder}/with-genql.ts`)[measure],
    },
    7,
  );
  target('against genql', ms('graphql-keel') / ms('genql'), 'at most', 2);
}
