import { getNamedType, isObjectType, OperationTypeNode, type GraphQLSchema } from 'graphql';
import type { AuthKind, Identity } from './identity.js';
import { writeMethodList, type SdkMethod } from './methods.js';
import { chooseFirstCall, writeVariables } from './sample-call.js';
import type { Settings } from './settings.js';

export interface ReadmeFacts {
  readonly identity: Identity;
  readonly schema: GraphQLSchema;
  readonly methods: readonly SdkMethod[];
  readonly settings: Settings;
  readonly url: string;
}

const ON_REFRESH = `Calls wait for it, and are then sent again. A call that it makes itself must not wait: give that call
\`{ authenticated: false }\` as its second argument, unless its operation has \`@authenticated(if: false)\`.`;

const ON_LOGOUT = 'At logout, call `api.session.reset()`. It ends the calls and subscriptions of that user.';

const ON_RECONNECT = `The socket reconnects by itself. Events that come while the socket is down are lost, unless
\`src/index.ts\` tells the subscription how to resume from a cursor.`;

const AUTH_SECTIONS: Record<AuthKind, string[]> = {
  token: [
    '## Authentication',
    `\`getAccessToken\` is asked before each call, and may be async. While it gives no token, calls go out without one.

If tokens expire, also pass \`onTokenExpired\`: an async function that gets a new token and stores it. It runs once for
each expiry. ${ON_REFRESH}`,
    ON_LOGOUT,
  ],
  cookies: [
    '## Authentication',
    `Every call carries the browser's cookies. Outside a browser, pass \`middleware: [cookies(jar)]\`, from \`graphql-keel/middleware\`.

If logins expire, pass \`onTokenExpired\`: an async function that has the server renew the cookies. It runs once for each
expiry. ${ON_REFRESH}`,
    ON_LOGOUT,
  ],
  none: [],
};

function sample(language: string, ...lines: string[]): string {
  return ['```' + language, ...lines, '```'].join('\n');
}

function isPageable({ operation, field }: SdkMethod): boolean {
  const type = getNamedType(field?.type);
  const takesCursor = operation.variableDefinitions?.some(({ variable }) => variable.name.value === 'after') ?? false;
  return takesCursor && isObjectType(type) && 'pageInfo' in type.getFields();
}

function usageSections({ identity: { name }, schema, methods, settings }: ReadmeFacts): string[] {
  const variablesOf = (method: SdkMethod): string => writeVariables(schema, method, settings.codegen);
  const paged = chooseFirstCall(methods.filter(isPageable));
  const subscription = methods.find(({ operation }) => operation.operation === OperationTypeNode.SUBSCRIPTION);
  const sections: string[] = [];
  if (paged) {
    const loop = `for await (const item of paginate(api.${paged.name}, ${variablesOf(paged) || '{}'}).items()) console.log(item);`;
    sections.push('## Paging', sample('js', `import { paginate } from '${name}';`, '', loop));
  }
  if (subscription) {
    const loop = `for await (const event of live.${subscription.name}.iterate(${variablesOf(subscription)})) console.log(event);`;
    sections.push('## Live events', sample('js', 'await live.connect();', loop), ON_RECONNECT);
  }
  return sections;
}

export function writeReadme(facts: ReadmeFacts): string {
  const { identity, schema, methods, settings, url } = facts;
  const { name, auth } = identity;
  const first = chooseFirstCall(methods);
  const call = first
    ? `${first.name}(${writeVariables(schema, first, settings.codegen)})`
    : "request('{ __typename }')";
  const token = auth === 'token' ? ['  getAccessToken: () => process.env.API_TOKEN,'] : [];
  const blocks = [
    `# ${name}`,
    'A typed SDK for a GraphQL API, built on graphql-keel. It loads as an ES module and as CommonJS.',
    sample('sh', `npm install ${name}`),
    sample(
      'js',
      `import { createSdk } from '${name}';`,
      '',
      'const { api, live } = createSdk({',
      `  url: '${url.replace(/['`\\]/g, (character) => `%${character.charCodeAt(0).toString(16)}`)}',`,
      ...token,
      '});',
      `console.log(await api.${call});`,
    ),
    "`createSdk` also takes the options of graphql-keel's `GraphQLClient`, such as `timeoutMs`, `defaultHeaders` and `middleware`.",
    ...AUTH_SECTIONS[auth],
    ...usageSections(facts),
    '## Errors',
    `A call rejects with a \`ClientError\` if the server reports an error, and with a \`NetworkError\` if the request fails.
\`UnauthenticatedError\`, \`ForbiddenError\` and \`NotFoundError\` are kinds of \`ClientError\`. The package exports them all.`,
    '## Small bundles',
    `\`${name}/operations\` exports each operation under its method's name, with \`$\` after a reserved word. Give one a client from
\`createClient\`, which takes the options of \`createSdk\`, and it gives the method. A bundle then holds no other operation.`,
    '## Methods',
    writeMethodList(methods),
    '## Working on this package',
    `| Path | What it is |
| --- | --- |
| \`operations/\` | A method for each operation. Edit, add and delete them freely. |
| \`src/index.ts\` | Authentication, error classes and \`createSdk\`. |
| \`src/scalars.ts\` | How custom scalars are converted. |
| \`graphql-keel.json\` | Settings: method names, scalars, and the depth of new operations. |
| \`schema.graphql\` | The API's schema. |`,
    sample(
      'sh',
      'npm test                                        # builds, then runs every method on made-up data',
      'npx graphql-keel update --schema <file or URL>  # takes a newer schema, and adds operations for new root fields',
      'npm publish',
    ),
  ];
  return `${blocks.join('\n\n')}\n`;
}
