import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../support/scratch.js';

export const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** The TypeScript blocks of one page, in order. */
export function samplesOf(page) {
  const text = readFileSync(page, 'utf8');
  return [...text.matchAll(/^```(tsx?)\n([^]*?)^```$/gm)].map(({ 1: extension, 2: code, index }) => ({
    page,
    line: text.slice(0, index).split('\n').length,
    extension,
    code,
  }));
}

/** Loads, as a module, the sample on a page that holds some text. */
export async function importSample(page, text) {
  const { code, extension } = samplesOf(page).find((sample) => sample.code.includes(text));
  return import(join(scratchFolder({ [`sample.${extension}`]: code }), `sample.${extension}`));
}
