import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { plainCode } from './scripts/eslint-plain-code.js';

// Lowest first. Every other folder of src/ is an opt-in entry point, above all of these.
const LAYERS = [
  ['language', 'runtime'],
  ['operation', 'errors'],
  ['auth', 'http'],
  ['client', 'subscriptions'],
];
const folders = readdirSync(new URL('src', import.meta.url), { withFileTypes: true }).filter((entry) =>
  entry.isDirectory(),
);
const zones = LAYERS.map((layer, index) => ({
  target: layer.map((name) => `src/${name}`),
  from: folders
    .filter(
      ({ name }) =>
        !LAYERS.slice(0, index + 1)
          .flat()
          .includes(name),
    )
    .map(({ name }) => `src/${name}`),
  message: 'Imports point down the layers, never up. See docs/architecture.md.',
})).filter(({ from }) => from.length);

export default defineConfig(
  globalIgnores([
    '**/dist',
    'coverage',
    'reference',
    'test/.scratch',
    'test/released/*/',
    '**/generated',
    '**/node_modules',
  ]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['test/**', 'scripts/**', '.ci/**'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: 'tsconfig.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // What a user's callback threw, or gave as an abort's reason, is passed on as it is.
      '@typescript-eslint/prefer-promise-reject-errors': ['error', { allowThrowingUnknown: true }],
      // Narrowing does not know that a signal or a state can change across an `await` or a callback.
      '@typescript-eslint/no-unnecessary-condition': 'off',
    },
  },
  { files: ['{test,scripts,.ci}/**/*.{ts,tsx}'], extends: [tseslint.configs.recommended] },
  {
    files: ['**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] },
  },
  // A type test makes values only for their types.
  { files: ['**/*.test-d.ts'], rules: { '@typescript-eslint/no-unused-vars': 'off' } },
  {
    files: ['src/**'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { zones }],
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  { files: ['src/**'], ...plainCode },
  {
    files: ['src/**'],
    ignores: ['src/node/**', 'src/codegen/**', 'src/cli/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*', 'graphql-keel', 'graphql-keel/*'] }],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document', 'setImmediate'],
    },
  },
);
