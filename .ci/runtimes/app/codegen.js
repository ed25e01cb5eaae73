// Prints the example shop's SDK, as the plugin writes it beside the installed typescript-operations.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, lexicographicSortSchema, parse } from 'graphql';
import { plugin } from 'graphql-keel/codegen';

const read = (path) => readFileSync(join(process.argv[2], path), 'utf8');
// Codegen's command sorts the schema too.
const schema = lexicographicSortSchema(buildSchema(read('schemas/shop.graphql')));
const documents = [{ document: parse(read('examples/shop/sdk/operations.graphql')) }];
const config = {
  authenticated: { except: ['LogIn', 'Refresh', 'GetProducts'] },
  unwrapRootField: true,
  addIdentity: true,
  codecs: { DateTime: '../scalars.js#dateTime' },
  scalars: { Upload: 'Blob' },
};
process.stdout.write(await plugin(schema, documents, config, { outputFile: 'sdk.ts' }));
