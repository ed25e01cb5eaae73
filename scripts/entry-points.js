import { readFileSync } from 'node:fs';

const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));

/** Each import path of the package, with the declaration file that describes it. */
export const entryPoints = Object.entries(exports)
  .filter(([path]) => path !== './package.json')
  .map(([path, target]) => ({
    specifier: `graphql-keel${path.slice(1)}`,
    types: (target.default ?? target).import.types,
  }));
