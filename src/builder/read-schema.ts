import { readCodecs, throughArrays, type CodecTable } from './codecs.js';
import { readBundle, type TypeBundle } from './read-bundle.js';
import { readSdl } from './read-sdl.js';
import type { Schema } from './schema-model.js';

export function checkSource(source: TypeBundle | string | undefined): asserts source is TypeBundle | string {
  if (typeof source === 'string' || source?.version === 1) return;
  if (typeof source?.version === 'number') {
    throw new TypeError(
      `createBuilder was given a typeBundle of version ${source.version}, and this release reads version 1. Upgrade graphql-keel, or generate the bundle again with this release.`,
    );
  }
  throw new TypeError(
    'createBuilder was given neither SDL nor a typeBundle. Pass the schema as a string, or the typeBundle that graphql-keel/codegen writes with emit: bundle. To build with no schema, pass nothing.',
  );
}

/** `given` goes over the codecs that a bundle brings. */
export function readSchema(source: TypeBundle | string, given: CodecTable | undefined): Schema {
  if (typeof source === 'string') {
    const types = readSdl(source);
    return { types, codecs: readCodecs(types, given) };
  }
  const types = readBundle(source);
  const codecs = readCodecs(types, source.codecs);
  for (const [name, codec] of readCodecs(types, given)) {
    const areListsKnown = codecs.has(name);
    codecs.set(name, areListsKnown ? codec : throughArrays(codec));
  }
  return { types, codecs };
}
