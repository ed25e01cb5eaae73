import type { AuthKind } from './identity.js';

export const MOCKS_FILE = `// Makes up variables and results from schema.graphql.
import { readFileSync } from 'node:fs';
import * as graphql from 'graphql';

/** A value for each scalar. Add those whose codecs need a certain form; the rest get a date, as text. */
const SCALARS = new Map([
  ['ID', '1'],
  ['String', 'text'],
  ['Int', 1],
  ['Float', 1.5],
  ['Boolean', true],
]);

const sdl = readFileSync(new URL('../schema.graphql', import.meta.url), 'utf8');
export const schema = withStandIns(graphql.buildSchema(sdl, { assumeValid: true }));

/** Gives a type to each interface that has none, so that its fields can have a value. */
function withStandIns(real) {
  const config = real.toConfig();
  const standIns = config.types
    .filter((type) => graphql.isInterfaceType(type) && real.getPossibleTypes(type).length === 0)
    .map((type) => {
      const interfaces = [type, ...type.getInterfaces()];
      return new graphql.GraphQLObjectType({ name: \`\${type.name}StandIn\`, fields: type.toConfig().fields, interfaces });
    });
  return new graphql.GraphQLSchema({ ...config, types: [...config.types, ...standIns], assumeValid: true });
}

function leafOf(type) {
  if (graphql.isEnumType(type)) return type.getValues()[0].name;
  return SCALARS.get(type.name) ?? '2030-01-31T12:00:00.000Z';
}

function resultOf(wrapped) {
  const type = graphql.getNullableType(wrapped);
  if (graphql.isListType(type)) return [resultOf(type.ofType)];
  if (graphql.isLeafType(type)) return leafOf(type);
  const [object] = graphql.isAbstractType(type) ? schema.getPossibleTypes(type) : [type];
  return { __typename: object.name };
}

for (const type of Object.values(schema.getTypeMap())) {
  if (!graphql.isObjectType(type) || graphql.isIntrospectionType(type)) continue;
  for (const field of Object.values(type.getFields())) field.resolve = () => resultOf(field.type);
}

function inputOf(wrapped) {
  const type = graphql.getNullableType(wrapped);
  if (graphql.isListType(type)) return [];
  if (graphql.isLeafType(type)) return leafOf(type);
  const fields = Object.values(type.getFields());
  const simplest = fields.find((field) => !graphql.isInputObjectType(field.type)) ?? fields[0];
  const needed = type.isOneOf ? [simplest] : fields.filter(graphql.isRequiredInputField);
  return Object.fromEntries(needed.map((field) => [field.name, inputOf(field.type)]));
}

/** The variables that an operation cannot do without. */
export function variablesFor({ text }) {
  const required = graphql
    .getOperationAST(graphql.parse(text))
    .variableDefinitions.filter(({ type }) => type.kind === graphql.Kind.NON_NULL_TYPE);
  return Object.fromEntries(
    required.map(({ variable, type }) => [variable.name.value, inputOf(graphql.typeFromAST(schema, type))]),
  );
}

/** One event of a subscription. */
export function eventFor({ text }, variableValues) {
  const document = graphql.parse(text);
  const [problem] = graphql.validate(schema, document);
  if (problem) throw problem;
  return graphql.executeSync({ schema, document, variableValues }).data;
}
`;

const OPERATION_TESTS = `const url = 'https://api.example.com/graphql';

/** A client's generated members, by name. They are inherited, so Object.keys does not list them. */
function operationsOf(client) {
  const names = new Set();
  for (let owner = client; owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const name of Object.getOwnPropertyNames(owner)) if (client[name]?.document) names.add(name);
  }
  return names;
}

const { api } = createSdk({ url, transport: schemaTransport(schema) });
for (const name of operationsOf(api)) {
  test(\`api.\${name} resolves with a result\`, async () => {
    assert.notEqual(await api[name](variablesFor(api[name].document)), undefined);
  });
}

const server = mockSubscriptionServer();
const { live } = createSdk({ url, live: { wsImpl: server.wsImpl } });
for (const name of operationsOf(live)) {
  test(\`live.\${name} delivers an event\`, async (t) => {
    t.after(() => live.disconnect());
    const { document } = live[name];
    const variables = variablesFor(document);
    const data = eventFor(document, variables);

    await live.connect();
    const events = live[name].iterate(variables);
    await server.whenSubscribed(document.name);
    server.emit(document.name, data);
    assert.deepEqual(Object.keys((await events.next()).value), Object.keys(data));
  });
}

const PING = 'query Ping { __typename }';

test('an error code becomes its class', async () => {
  const { api } = createSdk({ url, transport: mockTransport({ Ping: graphQLError('NOT_FOUND') }) });
  await assert.rejects(api.request(PING), NotFoundError);
});

test('the CommonJS build has the same exports', async () => {
  const commonJs = createRequire(import.meta.url)('../dist/cjs/index.js');
  assert.deepEqual(Object.keys(commonJs).sort(), Object.keys(await import('../dist/esm/index.js')));
});
`;

const AUTH_TESTS: Record<AuthKind, string> = {
  token: `
test('an expired token is renewed, and the call is sent again', async () => {
  const transport = mockTransport({ Ping: sequence(expiredToken(), { __typename: 'Query' }) });
  let token = 'old';
  const onTokenExpired = async () => {
    token = 'new';
  };
  await createSdk({ url, transport, getAccessToken: () => token, onTokenExpired }).api.request(PING);
  assert.deepEqual(
    transport.calls.map(({ headers }) => headers.authorization),
    ['Bearer old', 'Bearer new'],
  );
});

test('the token shows neither in JSON nor in a log', async () => {
  const transport = mockTransport({ Ping: { __typename: 'Query' } });
  const sdk = createSdk({ url, transport, getAccessToken: () => 'secret-token' });
  await sdk.api.request(PING);
  assert.doesNotMatch(JSON.stringify(sdk) + inspect(sdk, { depth: null }), /secret-token/);
});
`,
  cookies: `
test('an expired login is renewed, and the call is sent again', async (t) => {
  const transport = mockTransport({ Ping: sequence(expiredToken(), { __typename: 'Query' }) });
  const onTokenExpired = t.mock.fn(async () => {});
  await createSdk({ url, transport, onTokenExpired }).api.request(PING);
  assert.equal(onTokenExpired.mock.callCount(), 1);
  assert.equal(transport.calls.length, 2);
});
`,
  none: '',
};

export function writeTests(auth: AuthKind): string {
  const doubles = ['graphQLError', 'mockSubscriptionServer', 'mockTransport', 'schemaTransport'];
  if (auth !== 'none') doubles.push('expiredToken', 'sequence');
  const lines = [
    '// Runs the built package against made-up data. No server is needed.',
    "import assert from 'node:assert/strict';",
    "import { createRequire } from 'node:module';",
    "import { test } from 'node:test';",
    ...(auth === 'token' ? ["import { inspect } from 'node:util';"] : []),
    `import { ${doubles.sort().join(', ')} } from 'graphql-keel/testing';`,
    "import { createSdk, NotFoundError } from '../dist/esm/index.js';",
    "import { eventFor, schema, variablesFor } from './mocks.js';",
  ];
  return `${lines.join('\n')}\n\n${OPERATION_TESTS}${AUTH_TESTS[auth]}`;
}
