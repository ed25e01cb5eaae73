import { mkdirSync, writeFileSync } from 'node:fs';
import { collectGarbage } from '../measure.js';
import { smallTypesProgram } from '../small-types.js';
import { typeCheck } from '../type-check.js';

mkdirSync('bench/dist/builder', { recursive: true });
console.log('\nInferring a schema from SDL, and checking a query on it');
for (const count of (process.env.TYPES ?? '250,1000,2000,4000').split(',').map(Number)) {
  const path = 'bench/dist/builder/small-types.ts';
  writeFileSync(path, smallTypesProgram(count));
  collectGarbage();
  const { checkMs } = typeCheck(path);
  console.log(
    `  ${count} types: ${(checkMs / 1000).toFixed(1)} s, ${(process.resourceUsage().maxRSS / 1024).toFixed(0)} MB at most`,
  );
}
