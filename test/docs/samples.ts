import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { scratchFolder } from '../support/scratch.js';

// What tools write: installed packages, builds, and the API's reports and reference.
const WRITTEN_BY_TOOLS = /(^|\/)(node_modules|dist|\.git|\.scratch)$|^(coverage|reference)$|\.api\.md$/;

function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (WRITTEN_BY_TOOLS.test(path)) return [];
    return entry.isDirectory() ? filesIn(path) : [path];
  });
}

/** Every Markdown file of the project. */
export const pages = filesIn('.').filter((path) => path.endsWith('.md'));

/** The files whose doc comments may have an `@example`. */
export const sources = filesIn('src');

/** The TypeScript blocks of one page, in order. */
export function samplesOf(page) {
  return blocksIn(readFileSync(page, 'utf8'), page);
}

/** The TypeScript blocks in the doc comments of one source file. An `@example` with none throws. */
export function examplesOf(source) {
  const text = readFileSync(source, 'utf8').replace(/^ *\*( |$)/gm, '');
  if (/(^|\s)@example(?!\n```tsx?\n)/.test(text)) {
    throw new Error(`An @example in ${source} cannot be compiled. Begin its next line with \`\`\`ts or \`\`\`tsx.`);
  }
  return blocksIn(text, source);
}

function blocksIn(text, page) {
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
