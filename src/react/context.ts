import { createContext, useContext, type Context } from 'react';
import type { GraphQLClient } from '../client/graphql-client.js';
import type { SubscriptionClient } from '../subscriptions/subscription-client.js';

/** The client for hooks that are given a document. Those given an SDK method need none. */
export const ClientContext: Context<GraphQLClient | undefined> = /* @__PURE__ */ createContext<
  GraphQLClient | undefined
>(undefined);

/** The same for `useSubscription` and `useConnectionState`. */
export const SubscriptionClientContext: Context<SubscriptionClient | undefined> = /* @__PURE__ */ createContext<
  SubscriptionClient | undefined
>(undefined);

/** Present during `renderWithData`. It takes each query that has yet to be fetched. */
export const ServerContext = /* @__PURE__ */ createContext<
  ((key: string, fetch: () => Promise<{ error?: Error }>) => void) | undefined
>(undefined);

/** The client from `ClientContext`. Throws if there is none. */
// eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- only the app knows which SDK it provided
export function useQueryClient<Client extends GraphQLClient = GraphQLClient>(): Client {
  const client = useContext(ClientContext);
  if (!client) {
    throw new TypeError('useQueryClient found no client. Render this component inside a ClientContext.Provider.');
  }
  return client as Client;
}
