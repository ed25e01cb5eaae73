import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';

/** Bundles a module as a browser app would. Gives its size, minified and gzipped, and the files that it holds. */
export function bundleSize(contents: string, resolveDir: string): { bytes: number; inputs: string[] } {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir },
    // Without this the repository's own tsconfig would lead to the source instead of the built package.
    tsconfigRaw: {},
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'browser',
    target: 'es2022',
    external: ['react'],
    metafile: true,
    write: false,
  });
  const inputs = Object.values(metafile.outputs)
    .flatMap((output) => Object.entries(output.inputs))
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .map(([path]) => path);
  return { bytes: gzipSync(outputFiles[0]?.contents ?? '', { level: 9 }).length, inputs };
}
