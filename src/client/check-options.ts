import { nearestName } from '../runtime/nearest-name.js';
import type { WarnOnce } from '../runtime/warn-once.js';
import type { GraphQLClientOptions } from './client-options.js';
import type { ObservedCallOptions } from './method-definition.js';
import type { MethodOptions } from './request-options.js';

type Level = 'client' | 'method' | 'call';
type OptionName = keyof (GraphQLClientOptions & MethodOptions<unknown> & ObservedCallOptions);

/** Where each option belongs. Some are documented for one level, but work on any. */
const HOME: Record<OptionName, Level | 'any'> = {
  authenticated: 'any',
  cache: 'any',
  context: 'any',
  fetchOptions: 'any',
  fetchPolicy: 'any',
  isFile: 'any',
  maxResponseBytes: 'any',
  observer: 'any',
  optimisticData: 'any',
  signal: 'any',
  timeoutMs: 'any',
  update: 'any',
  useGETForQueries: 'any',
  authentication: 'client',
  defaultHeaders: 'client',
  fetch: 'client',
  FormData: 'client',
  json: 'client',
  middleware: 'client',
  queryKeyPrefix: 'client',
  session: 'client',
  transport: 'client',
  converter: 'method',
  operationName: 'method',
  headers: 'call',
};

/** What to use in place of the options that other clients have. */
const INSTEAD = new Map([
  ['timeout', 'timeoutMs'],
  ['abortSignal', 'signal'],
  ['requestHeaders', 'headers'],
  ['credentials', 'fetchOptions.credentials'],
  ['withCredentials', 'fetchOptions.credentials'],
  ['agent', 'fetchOptions.dispatcher'],
  ['dispatcher', 'fetchOptions.dispatcher'],
  ['next', 'fetchOptions.next'],
  ['method', 'useGETForQueries'],
  ['jsonSerializer', 'json'],
  ['requestPolicy', 'fetchPolicy'],
  ['errorPolicy', "the method's raw()"],
  ['optimisticResponse', 'optimisticData'],
  ['retry', 'the retry() middleware'],
  ['retries', 'the retry() middleware'],
  ['errorMap', "the subclass's errorMap member"],
  ['onTokenExpired', "the subclass's onTokenExpired member"],
]);

/** The `fetchOptions` that the client sets itself. */
const INSTEAD_OF_FETCH_OPTION = Object.entries({
  headers: "defaultHeaders, or a call's headers",
  signal: "a call's signal, or timeoutMs",
  method: 'useGETForQueries',
  body: 'variables, or middleware',
});

/** Warns of the options of one client, its methods and their calls that have no effect. It refuses none. */
export class OptionChecker {
  readonly #warnOnce: WarnOnce;
  /** So that a call pays only one look-up for each of its options. */
  readonly #judgedOnCalls = new Set<string>();

  constructor(warnOnce: WarnOnce) {
    this.#warnOnce = warnOnce;
  }

  checkClient(options: GraphQLClientOptions): void {
    this.#check(options, 'client');
    for (const name of ['fetch', 'FormData'] as const) {
      if (!options.transport || !options[name]) continue;
      this.#warnOnce(`The option ${name} is ignored, because the client has a transport. Leave out one of the two.`);
    }
  }

  checkMethod(options: MethodOptions<never, unknown> | undefined): void {
    if (options) this.#check(options, 'method');
  }

  checkCall(options: (ObservedCallOptions & { operationName?: string }) | undefined, documentName?: string): void {
    if (!options) return;
    for (const name in options) {
      if (this.#judgedOnCalls.has(name) || options[name as keyof typeof options] === undefined) continue;
      // `request` and the hooks have used it to choose the method, and pass it on.
      if (name === 'operationName' && options.operationName === documentName) continue;
      this.#judgedOnCalls.add(name);
      this.#checkName(name, 'call');
    }
    this.#checkFetchOptions(options.fetchOptions);
  }

  #check(options: Pick<GraphQLClientOptions, 'fetchOptions'>, level: Level): void {
    for (const [name, value] of Object.entries<unknown>(options)) if (value !== undefined) this.#checkName(name, level);
    this.#checkFetchOptions(options.fetchOptions);
  }

  #checkName(name: string, level: Level): void {
    const problem = Object.hasOwn(HOME, name) ? misplaced(name as OptionName, level) : unknown(name, level);
    if (problem) this.#warnOnce(`The option ${name} of a ${level} ${problem}`);
  }

  #checkFetchOptions(fetchOptions: RequestInit | undefined): void {
    if (!fetchOptions) return;
    if (typeof fetchOptions !== 'object') this.#warnOnce('The option fetchOptions is ignored. Give it as an object.');
    for (const [name, instead] of INSTEAD_OF_FETCH_OPTION) {
      if (fetchOptions[name as keyof RequestInit]) this.#warnOnce(`fetchOptions.${name} is ignored. Use ${instead}.`);
    }
  }
}

function misplaced(name: OptionName, level: Level): string | undefined {
  const home = HOME[name];
  if (home === 'any' || home === level) return undefined;
  if (name === 'headers') {
    return "goes over the token, and is dropped by any call that has headers of its own. Use the client's defaultHeaders.";
  }
  return `is in the wrong place. Give it to the ${home}.`;
}

function unknown(name: string, level: Level): string | undefined {
  const instead = INSTEAD.get(name) ?? nearestName(name, Object.keys(HOME), name.length > 6 ? 2 : 1);
  if (instead) return `is unknown, and is ignored. Did you mean ${instead}?`;
  // Hooks, observers and pagination pass their own options on with those of the call.
  return level === 'call' ? undefined : 'is unknown, and is ignored. Data for middleware goes in context.';
}
