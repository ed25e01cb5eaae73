import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { readFile, type TextFile } from '../../schema/source.js';
import { CommandError } from '../command-error.js';

const GRAPHQL_FILE = /\.(graphqls?|gql)$/i;

/** The GraphQL files in a folder and below it, in an order that is the same on every machine. */
function filesIn(cwd: string, folder: string): string[] {
  const entries = readdirSync(resolve(cwd, folder), { withFileTypes: true });
  return entries
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isDirectory()) return filesIn(cwd, path);
      return GRAPHQL_FILE.test(path) ? [path] : [];
    });
}

/** Reads each file, and the GraphQL files of each folder, once. A file's name is its path as the user would write it. */
export function readFiles(cwd: string, paths: readonly string[]): TextFile[] {
  const names = paths.flatMap((path) => {
    const stats = statSync(resolve(cwd, path), { throwIfNoEntry: false });
    if (!stats) {
      const hint = path.includes('*') ? ' In place of a pattern, give the folder.' : '';
      throw new CommandError(`There is no file or folder ${path}.${hint}`);
    }
    return stats.isDirectory() ? filesIn(cwd, path) : [path];
  });
  const byFullPath = new Map(names.map((name) => [resolve(cwd, name), name]));
  return [...byFullPath].map(([path, name]) => readFile(readFileSync(path), name));
}
