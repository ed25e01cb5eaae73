import assert from 'node:assert/strict';
import { plugin, type PluginConfig } from 'graphql-keel/codegen';
import { githubOperations, githubSchema } from '../github.js';
import { compare, milliseconds, target } from '../measure.js';

const schema = githubSchema();
const documents = [{ document: githubOperations(schema) }];

function time(config: PluginConfig): Promise<number> {
  return milliseconds(async () =>
    assert.equal((await plugin(schema, documents, config)).match(/^ {2}readonly /gm)?.length, 200),
  );
}

const everything = { addIdentity: true, codecs: { DateTime: './scalars.js#dateTime' } };
const cold = await time(everything);
await compare(
  `Generating 200 operations on GitHub's schema (${Object.keys(schema.getTypeMap()).length} types), warm`,
  'ms',
  { plain: () => time({}), 'with addIdentity and a codec': () => time(everything) },
  5,
);
console.log(`  the first run, with both and with loading its modules: ${cold.toFixed(0)} ms`);
target('the first run against two seconds', cold / 2000, 'at most', 1);
