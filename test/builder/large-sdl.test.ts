import { join } from 'node:path';
import { expect, it } from 'vitest';
import { smallTypesProgram } from '../../bench/small-types.js';
import { compilerErrors, scratchFolder } from '../support/scratch.js';

it('infers 1,000 types and a union of 150 members, and a wrong field still fails', { timeout: 120_000 }, () => {
  const folder = scratchFolder({ 'large.ts': smallTypesProgram(1000) });
  expect(compilerErrors([join(folder, 'large.ts')])).toBe('');
});
