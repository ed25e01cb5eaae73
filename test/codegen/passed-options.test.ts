import { join } from 'node:path';
import { plugin as typescriptOperations } from '@graphql-codegen/typescript-operations';
import { buildSchema, parse } from 'graphql';
import { describe, expect, it } from 'vitest';
import { compilerErrors, scratchFolder } from '../support/scratch.js';
import { generate, install } from './generate.js';
import { CONFIGS, NEIGHBOURS, OPERATIONS, SDL, usageOf } from './passed-options.js';

const write = (config, outputFile = 'sdk.ts') => generate(OPERATIONS, config, { sdl: SDL, outputFile });

describe('the options of typescript-operations', () => {
  it.each(CONFIGS.filter(({ codecs, lazyMethods }) => !codecs && !lazyMethods))(
    'give the types that they give there: %j',
    async (config) => {
      const { prepend, content } = await typescriptOperations(
        buildSchema(SDL),
        [{ document: parse(OPERATIONS) }],
        { namingConvention: 'keep', useTypeImports: !config.enumValues, ...config },
        { outputFile: 'sdk.ts' },
      );
      const lines = [...prepend, content].join('\n').split('\n');
      const ours = (await write(config)).split('\n').map((line) => line.trim());
      expect(lines.filter((line) => !ours.includes(line.trim()))).toEqual([]);
    },
  );

  it('give SDKs that compile, with typed members', { timeout: 120_000 }, async () => {
    const files = {};
    for (const [index, config] of CONFIGS.entries()) {
      files[`sdk${index}.ts`] = await write(config);
      files[`usage${index}.ts`] = usageOf(`./sdk${index}.js`);
    }
    const folder = scratchFolder({ ...NEIGHBOURS, ...files });
    const paths = Object.keys(files).map((name) => join(folder, name));
    expect(compilerErrors(paths, { noUnusedLocals: false, erasableSyntaxOnly: false, declaration: true })).toBe('');
  });

  it('import the schema’s types relative to the output file', async () => {
    const code = await write({ importSchemaTypesFrom: 'src/types.ts' }, 'src/generated/sdk.ts');
    expect(code).toContain("import type * as Types from '../types';");
  });

  it('take a codec’s type over that of a module of scalars', async () => {
    const code = await write({ scalars: './scalars.js', codecs: { DateTime: './codecs.js#date' } });
    expect(code).toContain('born: $Value<typeof $codecDateTime.decode> | null');
    expect(code).toContain(`id: import("./scalars.js").ID['output']`);
  });

  it('leave a renamed type its plain name too', async () => {
    const code = await write({ typesPrefix: 'I', enumType: 'native' });
    expect(code).toContain('export type { Iget_usersQueryVariables as get_usersQueryVariables };');
    expect(code).toContain('export type { Iuser_partsFragment as user_partsFragment };');
    expect(code).toContain('export type { Iuser_filter as user_filter };');
    expect((await install(code).load()).user_role).toEqual({ ADMIN: 'ADMIN', read_only: 'read_only' });
  });

  it('cannot turn off the types that the methods need', async () => {
    expect(await write({ generateOperationTypes: false })).toBe(await write({}));
  });

  it('lend external fragments to a document, whose types stay in their own file', async () => {
    const [node] = parse('fragment Parts on Person { name }').definitions;
    const externalFragments = [{ name: 'Parts', onType: 'Person', node, isExternal: true }];
    const code = await generate('query Q { person { ...Parts } }', { externalFragments });
    expect(code).toContain('"query Q{person{...Parts}}fragment Parts on Person{name}"');
    expect(code).not.toContain('PartsFragment');
  });

  it('unmask a fragment in the types, and keep the directive from the server', async () => {
    const code = await generate('query Q { person { ...Parts @unmask } } fragment Parts on Person { name }', {
      inlineFragmentTypes: 'mask',
      customDirectives: { apolloUnmask: true },
    });
    expect(code).toContain('"query Q{person{...Parts}}fragment Parts on Person{name}"');
    expect(code).toMatch(/type QQuery = [^;]*name: string \| null/);
  });
});
