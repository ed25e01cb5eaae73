import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { scratchFolder } from '../support/scratch.js';

// What tools write: installed packages, builds, and the API's reports and reference.
const WRITTEN_BY_TOOLS = /(^|\/)(node_modules|dist|\.git|\.scratch)$|^(api|coverage|reference)$/;

function filesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (WRITTEN_BY_TOOLS.test(path)) return [];
    return entry.isDirectory() ? filesIn(path) : [path];
  });
}

/** Every Markdown file of the project. */
export const pages = filesIn('.').filter((path) => path.endsWith('.md'));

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
