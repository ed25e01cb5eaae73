import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { compilerErrors } from '../support/scratch.js';

const FOLDER = 'test/released/c1f7196';

it('code written against the release compiles strictly', { timeout: 120_000 }, () => {
  const paths = readdirSync(FOLDER, { recursive: true })
    .filter((name) => name.endsWith('.ts'))
    .map((name) => resolve(FOLDER, name));
  expect(paths).toHaveLength(9);
  expect(compilerErrors(paths, { noImplicitOverride: true, noUnusedLocals: true, declaration: true })).toBe('');
});
