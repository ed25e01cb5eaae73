import { randomUUID } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';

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
  const folder = resolve('test/docs/extracted');
  const path = join(folder, `${randomUUID()}.${extension}`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(path, code);
  try {
    return await import(path);
  } finally {
    rmSync(path);
  }
}
