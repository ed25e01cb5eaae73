import { createServer } from 'node:http';
import { join } from 'node:path';
import { preset } from '@graphql-codegen/client-preset';
import { codegen } from '@graphql-codegen/core';
import { useAPQ } from '@graphql-yoga/plugin-apq';
import { usePersistedOperations } from '@graphql-yoga/plugin-persisted-operations';
import { parse } from 'graphql';
import { prepareDocument } from 'graphql-keel';
import { NormalizedCache, ResultCache } from 'graphql-keel/cache';
import { dedupe, persistedQueries } from 'graphql-keel/middleware';
import { createSchema, createYoga } from 'graphql-yoga';
import { describe, expect, it } from 'vitest';
import { TestClient } from '../support/client.js';
import { listen } from '../support/http-server.js';
import { scratchFolder } from '../support/scratch.js';

const SDL = 'type Query { a: Int, b: Int } type Mutation { pay: Int }';
const OPERATIONS = ['query A { a }', 'query B { b }', 'mutation Pay { pay }'];
const ONLY_IDS = { mode: 'replaceDocumentWithHash' };

const schema = createSchema({
  typeDefs: SDL,
  resolvers: { Query: { a: () => 1, b: () => 2 }, Mutation: { pay: () => 3 } },
});

/** Runs the real preset, and gives its documents and its manifest. */
async function generate(persistedDocuments, config = {}) {
  const outputs = await preset.buildGeneratesSection({
    baseOutputDir: 'gql/',
    presetConfig: { persistedDocuments },
    config: { useTypeImports: true, ...config },
    schema: parse(SDL),
    schemaAst: schema,
    documents: OPERATIONS.map((rawSDL) => ({ rawSDL, document: parse(rawSDL) })),
    plugins: [],
    pluginMap: {},
  });
  const write = (name) => codegen(outputs.find(({ filename }) => filename === `gql/${name}`));
  const folder = scratchFolder({ 'graphql.ts': await write('graphql.ts') });
  const documents = await import(join(folder, 'graphql.ts'));
  return { ...documents, manifest: JSON.parse(await write('persisted-documents.json')) };
}

async function startYoga(plugin) {
  const sent = [];
  const record = { onParams: ({ params }) => void sent.push(params.query ? 'text' : 'id') };
  const origin = await listen(createServer(createYoga({ schema, logging: false, plugins: [record, plugin] })));
  return { url: `${origin}/graphql`, sent };
}

const startTrusting = (manifest) => startYoga(usePersistedOperations({ getPersistedOperation: (id) => manifest[id] }));

describe.each([
  ['nodes with SHA-256 ids', true, {}],
  ['nodes with SHA-1 ids', { hashAlgorithm: 'sha1' }, {}],
  ['typed strings', true, { documentMode: 'string' }],
  ['ids alone', ONLY_IDS, {}],
])('the client preset’s %s', (_name, persistedDocuments, config) => {
  it.each(['trusted', 'automatic'])('run by id on a Yoga that has the manifest, in %s mode', async (mode) => {
    const { ADocument, PayDocument, manifest } = await generate(persistedDocuments, config);
    const { url, sent } = await startTrusting(manifest);
    const api = new TestClient(url, { middleware: [persistedQueries({ mode })] });
    expect([await api.makeQuery(ADocument)(), await api.request(PayDocument)]).toEqual([{ a: 1 }, { pay: 3 }]);
    expect(sent).toEqual(['id', 'id']);
  });
});

it('a Yoga with no manifest learns the preset’s document from one miss', async () => {
  const { ADocument } = await generate({ hashAlgorithm: 'sha1' });
  const { url, sent } = await startYoga(useAPQ());
  const api = new TestClient(url, { middleware: [persistedQueries()] });
  expect([await api.request(ADocument), await api.request(ADocument)]).toEqual([{ a: 1 }, { a: 1 }]);
  expect(sent).toEqual(['id', 'text', 'id']);
});

describe('documents that are only an id', () => {
  it('are kept apart by dedupe() and by a ResultCache', async () => {
    const { ADocument, BDocument, manifest } = await generate(ONLY_IDS);
    const { url, sent } = await startTrusting(manifest);
    const api = new TestClient(url, { cache: new ResultCache(), middleware: [dedupe(), persistedQueries()] });
    const both = () => Promise.all([ADocument, BDocument].map((document) => api.makeQuery(document)()));
    expect([...(await both()), ...(await both())]).toEqual([{ a: 1 }, { b: 2 }, { a: 1 }, { b: 2 }]);
    expect(sent).toEqual(['id', 'id']);
  });

  it('say what is missing where the text is needed', async () => {
    const document = { __meta__: { hash: 'abc' } };
    const { url, sent } = await startTrusting({});
    await expect(new TestClient(url).request(document)).rejects.toThrow('only an id. Add persistedQueries()');
    const cached = new TestClient(url, { cache: new NormalizedCache(), middleware: [persistedQueries()] });
    await expect(cached.makeQuery(document)()).rejects.toThrow('abc is only an id, so it cannot go through');
    expect(() => prepareDocument(document)).toThrow('embedHashInDocument');
    expect(sent).toEqual([]);
  });
});
