import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSchema, graphqlSync, introspectionFromSchema } from 'graphql';
import { describe, expect, it } from 'vitest';
import { closedAddress, scriptedServer } from '../support/http-server.js';
import { initialized, workspace } from './command.js';

const SDL = 'type Query { hello: String }';
const introspection = introspectionFromSchema(buildSchema(SDL));
const answerIntrospection = ({ body }) => ({ body: graphqlSync({ schema: buildSchema(SDL), source: body.query }) });

describe('the command line', () => {
  it('writes a package that depends on this version, and ends with the next steps', async () => {
    const { list, read, stdout } = await initialized(SDL, '--name @acme/sdk');
    const { version } = JSON.parse(readFileSync('package.json', 'utf8'));
    expect(list('sdk')).toEqual([
      '.gitignore',
      'README.md',
      'build.js',
      'graphql-keel.json',
      'operations/queries/hello.graphql',
      'package.json',
      'schema.graphql',
      'src/index.ts',
      'src/scalars.ts',
      'test/mocks.js',
      'test/sdk.test.js',
      'tsconfig.json',
    ]);
    expect(JSON.parse(read('sdk/package.json'))).toMatchObject({
      name: '@acme/sdk',
      dependencies: { 'graphql-keel': `^${version}` },
    });
    expect(stdout).toMatch(/Next steps:\n {2}cd sdk\n {2}npm install\n {2}npm test\n {2}npm publish\n$/);
  });

  it('depends on a tarball by its full path', async () => {
    const { cwd, read } = await initialized(SDL, '--keel keel.tgz', { 'keel.tgz': '' });
    expect(JSON.parse(read('sdk/package.json')).dependencies).toEqual({ 'graphql-keel': `file:${cwd}/keel.tgz` });
  });

  it('makes a package name of any folder name', async () => {
    const { keel, read } = workspace({ 's.graphql': SDL });
    const { stdout } = await keel(['init', "3 Bob's SDK", '--schema', 's.graphql']);
    expect(JSON.parse(read("3 Bob's SDK/package.json")).name).toBe('3-bob-s-sdk');
    expect(stdout).toContain(`cd '3 Bob'\\''s SDK'`);
  });

  it('shows its help', async () => {
    expect(await workspace().keel('init --help')).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('--schema'),
    });
  });

  it('asks on a terminal for what is missing', async () => {
    const { keel, read } = workspace({ 's.graphql': SDL });
    expect(await keel('init', ['asked', 's.graphql'])).toMatchObject({ code: 0 });
    expect(read('asked/schema.graphql')).toBe(`${SDL}\n`);
  });

  it('leaves a folder that is in use as it is', async () => {
    const { keel, list } = workspace({ 's.graphql': SDL, 'sdk/notes.txt': 'mine' });
    expect((await keel('init sdk --schema s.graphql')).stderr).toContain('sdk is not empty: it holds notes.txt');
    expect(list('sdk')).toEqual(['notes.txt']);
  });

  it.each([
    ['init', 'Name a folder'],
    ['init sdk', 'Say where the schema is'],
    ['make sdk', 'Begin with a command'],
    ['init sdk --shema s.graphql', 'There is no option --shema.'],
    ['init s.graphql --schema s.graphql', 's.graphql already exists, and is a file'],
    ['init sdk --schema none.graphql', 'There is no file or folder none.graphql.'],
    ['init sdk --schema s.graphql --auth basic', '--auth has to be token, cookies or none.'],
    ['init sdk --schema s.graphql --depth deep', '--depth has to be a whole number'],
    ['init sdk --schema s.graphql --name Acme', 'npm would refuse the package name "Acme"'],
    ['init sdk --schema s.graphql --name graphql', 'it depends on that one'],
    ['init sdk --schema s.graphql --keel none.tgz', 'the tarball none.tgz'],
    ['init sdk --schema empty.graphql', 'The schema in empty.graphql is empty.'],
    ['init sdk --schema typo.graphql', 'typo.graphql:2:6: Unknown type "Strng"'],
    ['init sdk --schema no-root.graphql', 'Query root type must be provided.'],
    ['init sdk --schema s.graphql s.json', 's.json is introspection JSON'],
    ['init sdk --schema s.graphql --operations wrong.graphql', 'wrong.graphql:1:11: Cannot query field "bye"'],
    ['init sdk --schema s.graphql --operations anonymous.graphql', 'anonymous.graphql:1:1: This operation has no name'],
    ['init sdk --schema s.graphql --operations empty.graphql', 'There is no operation in empty.graphql.'],
    ['update --depth 1', 'graphql-keel update takes no --depth.'],
    ['update', 'has no graphql-keel.json'],
  ])('refuses `%s`, names the cause and writes nothing', async (args, message) => {
    const { keel, cwd } = workspace({
      's.graphql': SDL,
      's.json': JSON.stringify(introspection),
      'empty.graphql': '# nothing',
      'typo.graphql': 'type Query {\n  a: Strng }',
      'no-root.graphql': 'type A { a: Int }',
      'wrong.graphql': 'query A { bye }',
      'anonymous.graphql': '{ hello }',
    });
    expect(await keel(args)).toMatchObject({ code: 1, stderr: expect.stringContaining(message) });
    expect(existsSync(join(cwd, 'sdk'))).toBe(false);
  });
});

describe('a schema in files', () => {
  it.each(['--schema parts', '--schema parts/a.graphql parts/b.gql', '--schema parts/a.graphql --schema parts'])(
    'is read in parts with %s',
    async (option) => {
      const { keel, list } = workspace({
        'parts/a.graphql': SDL,
        'parts/b.gql': Buffer.from('\ufeffextend type Query { bye: Int @aws_iam }\r\n', 'utf16le'),
      });
      await keel(`init sdk ${option}`);
      expect(list('sdk/operations')).toEqual(['queries/bye.graphql', 'queries/hello.graphql']);
    },
  );

  it('keeps the defaults of introspection, also an object for a custom scalar', async () => {
    const json = introspectionFromSchema(buildSchema('scalar JSON type Query { find(where: JSON! = 1): Int }'));
    const { read, operation } = await initialized(JSON.stringify({ data: json }).replace('"1"', '"{a: [1]}"'));
    expect(read('sdk/schema.graphql')).toMatch(/find\(where: JSON! = \{ ?a: \[1\] ?\}\)/);
    expect(operation('queries/find')).toBe('query Find($where: JSON) { find(where: $where) }');
  });
});

describe('a schema at a URL', () => {
  const init = (space, url, header = 'Authorization: Bearer s3cret') =>
    space.keel(['init', 'sdk', '--schema', url, '--header', header]);

  it('is asked for with the headers, which reach no file and no message', async () => {
    const { url, requests } = await scriptedServer(answerIntrospection);
    const space = workspace();
    const { stdout } = await init(space, `${url}?key=s3cret`);
    expect(requests).toMatchObject([{ url: '/graphql?key=s3cret', headers: { authorization: 'Bearer s3cret' } }]);
    expect(space.read('sdk/README.md')).toContain(`url: '${url}',`);
    expect(stdout + space.list('sdk').map((name) => space.read(`sdk/${name}`))).not.toContain('s3cret');
  });

  it('is asked for in an older way if the server knows no newer', async () => {
    const { url } = await scriptedServer((request) =>
      /isOneOf|args\(includeDeprecated/.test(request.body.query)
        ? { status: 400, body: { errors: [{ message: 'Unknown field' }] } }
        : answerIntrospection(request),
    );
    expect(await init(workspace(), url)).toMatchObject({ code: 0 });
  });

  it('is downloaded if it is a file', async () => {
    const { url } = await scriptedServer(({ method }) => (method === 'GET' ? { body: SDL } : { status: 405 }));
    expect(await init(workspace(), `${url}/schema.graphql`)).toMatchObject({ code: 0 });
  });

  it.each([
    [{ status: 401, body: { message: 'Bad token s3cret' } }, 'status 401. It said: Bad token ***\nGive credentials'],
    [{ body: { errors: [{ message: 'Introspection\u001b is off' }] } }, 'It said: Introspection  is off'],
    [{ status: 404, body: '<html>' }, 'the status 404 and no GraphQL response'],
    [{ status: 307, headers: { location: '/v2?key=s3cret' } }, '/v2. If that is the API, give it as --schema.'],
  ])('explains the refusal %j', async (reply, message) => {
    const { url, requests } = await scriptedServer(() => reply);
    const { code, stderr } = await init(workspace(), url);
    expect([code, stderr]).toEqual([1, expect.stringContaining(message)]);
    expect(stderr).not.toContain('s3cret');
    expect(new Set(requests.map((request) => request.url))).toEqual(new Set(['/graphql']));
  });

  it('says why a server cannot be reached, without the password in its URL', async () => {
    const address = await closedAddress();
    const { stdout, stderr } = await init(workspace(), `http://me:s3cret@${address}/graphql`);
    expect(stderr).toBe(`Could not reach http://${address}/graphql: connect ECONNREFUSED ${address}.\n`);
    expect(stdout).not.toContain('s3cret');
  });

  it.each([
    'init sdk --schema s.graphql --header s3cret',
    'init sdk --schema s.graphql --header a:s3cret\u20ac',
    'init sdk --schema s.graphql --header Authorization: Bearer s3cret',
    'init --schema s.graphql --header x-key: s3cret',
    'init sdk --schema s.graphql --header:s3cret',
  ])('does not repeat the secret in `%s`', async (args) => {
    const { code, stdout, stderr } = await workspace({ 's.graphql': SDL }).keel(args);
    expect(code).toBe(1);
    expect(stdout + stderr).not.toContain('s3cret');
  });
});
