import { GraphQLClient } from '../client/graphql-client.js';
import { SubscriptionClient } from '../subscriptions/subscription-client.js';
import type { GeneratedOperation } from './operations.js';

/** A class that the generated methods are added to. */
interface BaseClass {
  readonly name: string;
  readonly prototype: object;
  /** What the prototype does not show: fields, and abstract and optional hooks. */
  readonly otherMembers: readonly string[];
  /** The members that one operation becomes. */
  readonly membersFor: (operationName: string) => string[];
}

// A method named `then` would make a client a promise.
const RESERVED_IN_BOTH = ['session', 'signalTokenRefreshed', 'signalTokenRefreshFailed', 'onTokenExpired', 'then'];

export const CLIENT: BaseClass = {
  name: 'GraphQLClient',
  prototype: GraphQLClient.prototype,
  otherMembers: [...RESERVED_IN_BOTH, 'errorMap', 'onSuccessCallback', 'onErrorCallback'],
  membersFor: (name) => [methodName(name)],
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
  membersFor: (name) => [methodName(name), resumeHookName(name)],
};

export function methodName(operationName: string): string {
  // `GetOrder` gives `getOrder`, and `SKUList` gives `skuList`.
  return operationName.replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (start) => start.toLowerCase());
}

export function resumeHookName(operationName: string): string {
  return `resume${operationName.replace(/^./, (first) => first.toUpperCase())}`;
}

export function checkMethodNames(operations: readonly GeneratedOperation[], base: BaseClass): void {
  const taken = new Map<string, string>();
  for (const { name } of operations) {
    for (const member of base.membersFor(name)) {
      if (member in base.prototype || base.otherMembers.includes(member)) {
        throw new Error(`The operation ${name} would become ${member}, which ${base.name} already has. Rename it.`);
      }
      if (taken.has(member)) {
        throw new Error(
          `The operations ${taken.get(member) as string} and ${name} would both become ${member}. Rename one.`,
        );
      }
      taken.set(member, name);
    }
  }
}
