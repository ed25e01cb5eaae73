// Fails if files of src/, or its folders, import each other in a circle. Unlike ESLint's rule, it counts type imports.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import ts from 'typescript';

const files = readdirSync('src', { recursive: true })
  .filter((path) => path.endsWith('.ts'))
  .map((path) => path.replaceAll('\\', '/'));

const imports = files.flatMap((file) =>
  ts
    .preProcessFile(readFileSync(`src/${file}`, 'utf8'))
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName }) => [file, posix.join(posix.dirname(file), fileName).replace(/\.js$/, '.ts')]),
);
const folderImports = imports
  .map((pair) => pair.map((file) => file.split('/')[0]))
  .filter(([importer, imported]) => importer !== imported);

function findCycle(edges) {
  const cleared = new Set();
  function search(node, trail) {
    if (trail.includes(node)) return [...trail.slice(trail.indexOf(node)), node];
    if (cleared.has(node)) return undefined;
    for (const [from, to] of edges) {
      const cycle = from === node && search(to, [...trail, node]);
      if (cycle) return cycle;
    }
    cleared.add(node);
    return undefined;
  }
  return edges.map(([from]) => search(from, [])).find(Boolean);
}

for (const cycle of [findCycle(imports), findCycle(folderImports)].filter(Boolean)) {
  console.error(`These import each other in a circle: ${cycle.join(' → ')}`);
  process.exitCode = 1;
}
