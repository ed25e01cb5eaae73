import { GraphQLClient } from '../client/graphql-client.js';
import { SubscriptionClient } from '../subscriptions/subscription-client.js';
import type { GeneratedOperation } from './operations.js';

/** What the prototypes do not show: fields, abstract and optional hooks, and `then`, which would make a client a promise. */
const SHARED = 'session signalTokenRefreshed signalTokenRefreshFailed onTokenExpired then';
const OF_CLIENT = 'errorMap onSuccessCallback onErrorCallback';
const OF_SUBSCRIPTION_CLIENT =
  'transport connectionParams isTokenExpired onError dispatch onConnecting onConnected onReconnected onDisconnected latencyMeasured onSubscriptionError onSocketConnectionError';

export function methodName(operationName: string): string {
  // `GetOrder` gives `getOrder`, and `SKUList` gives `skuList`.
  return operationName.replace(/^[A-Z]+?(?=[A-Z][a-z]|[^A-Z]|$)/, (start) => start.toLowerCase());
}

export function resumeHookName(operationName: string): string {
  return `resume${operationName.replace(/^./, (first) => first.toUpperCase())}`;
}

export function checkMethodNames(operations: readonly GeneratedOperation[], live: boolean): void {
  const base = live ? SubscriptionClient : GraphQLClient;
  const members = `${SHARED} ${live ? OF_SUBSCRIPTION_CLIENT : OF_CLIENT}`.split(' ');
  const taken = new Map<string, string>();
  for (const { name } of operations) {
    for (const member of live ? [methodName(name), resumeHookName(name)] : [methodName(name)]) {
      if (member in base.prototype || members.includes(member)) {
        throw new Error(
          `The operation ${name} would become ${member}, which ${live ? 'SubscriptionClient' : 'GraphQLClient'} already has. Rename it.`,
        );
      }
      if (taken.has(member))
        throw new Error(
          `The operations ${taken.get(member) as string} and ${name} would both become ${member}. Rename one.`,
        );
      taken.set(member, name);
    }
  }
}
