// Writes an SDK for each of the given configs into the working folder.
import { writeFileSync } from 'node:fs';
import { buildSchema, parse } from 'graphql';
import { plugin } from 'graphql-keel/codegen';

const { SDL, OPERATIONS, CONFIGS } = JSON.parse(process.argv[2]);
for (const [index, config] of CONFIGS.entries()) {
  const outputFile = `sdk${index}.ts`;
  writeFileSync(outputFile, await plugin(buildSchema(SDL), [{ document: parse(OPERATIONS) }], config, { outputFile }));
}
