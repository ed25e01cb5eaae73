import { GraphQLClient } from '../client/graphql-client.js';
import { SubscriptionClient } from '../subscriptions/subscription-client.js';
import type { PluginConfig } from './config.js';

export interface NamedMethod {
  /** The operation's name. */
  readonly name: string;
  readonly method: string;
}

/** A class that the generated methods are added to. */
interface BaseClass {
  readonly name: string;
  readonly prototype: object;
  /** What the prototype does not show: fields, and abstract and optional hooks. */
  readonly otherMembers: readonly string[];
  /** The members that one operation becomes. */
  readonly membersFor: (operation: NamedMethod) => string[];
}

// A method named `then` would make a client a promise.
const RESERVED_IN_BOTH = ['session', 'signalTokenRefreshed', 'signalTokenRefreshFailed', 'onTokenExpired', 'then'];

export const CLIENT: BaseClass = {
  name: 'GraphQLClient',
  prototype: GraphQLClient.prototype,
  otherMembers: [...RESERVED_IN_BOTH, 'errorMap', 'onSuccessCallback', 'onErrorCallback'],
  membersFor: ({ method }) => [method],
};

export const SUBSCRIPTION_CLIENT: BaseClass = {
  name: 'SubscriptionClient',
  prototype: SubscriptionClient.prototype,
  otherMembers: [
    ...RESERVED_IN_BOTH,
    'transport',
    'connectionParams',
    'isTokenExpired',
    'onError',
    'dispatch',
    'onConnecting',
    'onConnected',
    'onReconnected',
    'onDisconnected',
    'latencyMeasured',
    'onSubscriptionError',
    'onSocketConnectionError',
  ],
  membersFor: (operation) => [operation.method, resumeHookName(operation)],
};

// Names that begin with `$` are the generated file's own.
const METHOD_NAME = /^[A-Za-z_][\w$]*$/;

/** `GetOrder` gives `getOrder`, and `SKUList` gives `skuList`. */
function lowerStart(name: string): string {
  return name.replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (start) => start.toLowerCase());
}

function upperStart(name: string): string {
  return name.replace(/^./, (first) => first.toUpperCase());
}

/** Underscores at either end stay, since they are how `_service` and `request_` keep clear of other names. */
function camelCase(name: string): string {
  return name.replace(/[^_](?:.*[^_])?/, (inner) => {
    const words = inner.split(/_+/).map((word) => (/[a-z]/.test(word) ? word : word.toLowerCase()));
    return words.map((word, index) => (index === 0 ? lowerStart(word) : upperStart(word))).join('');
  });
}

export function methodNameOf(operationName: string, { methodNames, camelCaseMethods }: PluginConfig): string {
  if (methodNames && Object.hasOwn(methodNames, operationName)) return methodNames[operationName] as string;
  return camelCaseMethods ? camelCase(operationName) : lowerStart(operationName);
}

export function resumeHookName({ name, method }: NamedMethod): string {
  const isRenamed = method !== lowerStart(name);
  return `resume${upperStart(isRenamed ? method : name)}`;
}

export function isBaseMember(member: string, base: BaseClass): boolean {
  return member in base.prototype || base.otherMembers.includes(member);
}

export function checkMethodNamesSetting({ methodNames }: PluginConfig, operationNames: readonly string[]): void {
  if (!methodNames) return;
  if (typeof methodNames !== 'object' || Array.isArray(methodNames)) {
    throw new TypeError(
      "The plugin's methodNames setting is not a map. Write it by operation name, such as { Request: sendRequest }.",
    );
  }
  for (const [name, method] of Object.entries<unknown>(methodNames)) {
    if (!operationNames.includes(name)) {
      throw new TypeError(
        `The plugin's methodNames setting has the key ${name}, but no operation has that name. Spell it as its document does, or take it out.`,
      );
    }
    if (typeof method !== 'string' || !METHOD_NAME.test(method)) {
      throw new TypeError(
        `The plugin's setting methodNames.${name} is ${JSON.stringify(method)}, which cannot be a method's name. Begin with a letter, and go on with letters, digits, _ and $.`,
      );
    }
  }
}

export function checkMethodNames(operations: readonly NamedMethod[], base: BaseClass): void {
  const taken = new Map<string, string>();
  for (const operation of operations) {
    const { name } = operation;
    for (const member of base.membersFor(operation)) {
      if (isBaseMember(member, base)) {
        throw new Error(
          `The operation ${name} would become ${member}, which ${base.name} already has. Rename it, or give its method another name in the plugin's methodNames setting.`,
        );
      }
      if (taken.has(member)) {
        throw new Error(
          `The operations ${taken.get(member) as string} and ${name} would both become ${member}. Rename one, or give its method another name in the plugin's methodNames setting.`,
        );
      }
      taken.set(member, name);
    }
  }
}
