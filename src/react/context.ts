import { createContext, useContext, type Context } from 'react';
import type { GraphQLClient } from '../client/graphql-client.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import type { SubscriptionClient } from '../subscriptions/subscription-client.js';

/**
 * One context for every copy of the package, so that a hook of one finds the provider of another. It is kept on
 * `createContext`, because two copies of React must not share a context.
 */
function sharedContext<Value>(name: string): Context<Value | undefined> {
  const slot = hiddenSlot<Context<Value | undefined>>(name);
  const context = slot.find(createContext) ?? createContext<Value | undefined>(undefined);
  if (Object.isExtensible(createContext)) slot.set(createContext, context);
  return context;
}

/** Provides the client for hooks that are given a document. A hook that is given an SDK method needs none. */
export const ClientContext: Context<GraphQLClient | undefined> = /* @__PURE__ */ sharedContext('clientContext');

/** Provides the client for {@link useConnectionState}, and for {@link useSubscription} when it is given a document. */
export const SubscriptionClientContext: Context<SubscriptionClient | undefined> =
  /* @__PURE__ */ sharedContext('subscriptionClientContext');

/** Present during `renderWithData`. It takes each query that has yet to be fetched. */
export const ServerContext =
  /* @__PURE__ */ sharedContext<(key: string, fetch: () => Promise<{ error?: Error }>) => void>('serverContext');

/** Gives the client from the nearest {@link ClientContext}, and throws if there is none. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- only the app knows which SDK it provided
export function useQueryClient<Client extends GraphQLClient = GraphQLClient>(): Client {
  const client = useContext(ClientContext);
  if (!client) {
    throw new TypeError('useQueryClient found no client. Render this component inside a ClientContext.Provider.');
  }
  return client as Client;
}
