import type { QueryClient } from '@tanstack/query-core';
import type { AuthSession } from '../auth/auth-session.js';
import { onSessionReset } from '../auth/on-session-reset.js';
import { forgetQueries } from './forget-queries.js';
import { TrackedMutations } from './tracked-mutations.js';

/** A `QueryClient`, described by shape because an adapter may bring a copy of that class of its own. */
interface QueryClientLike {
  getQueryCache(): object;
  getMutationCache(): object;
}

/**
 * At each reset of the session, drops the last user's queries and mutations, and fetches the mounted queries again.
 * Call it as soon as the `QueryClient` is made. Returns a function that undoes it.
 *
 * @param queryClient - The `QueryClient` of any of TanStack Query's adapters.
 * @example
 * ```ts
 * import { QueryClient } from '@tanstack/react-query';
 * import { clearOnReset } from 'graphql-keel/tanstack';
 *
 * const queryClient = new QueryClient();
 * clearOnReset(queryClient, api.session);
 * ```
 */
export function clearOnReset(queryClient: QueryClientLike, session: AuthSession): () => void {
  // Whichever copy of the class made it, it has these members.
  const client = queryClient as Pick<QueryClient, 'getQueryCache' | 'getMutationCache' | 'refetchQueries'>;
  const stopListening = onSessionReset(session, async () => {
    mutations.forget(session);
    const mounted = forgetQueries(client.getQueryCache(), session);
    // A tick later, as a sign-in may store the next user's token just after the reset.
    await Promise.resolve();
    await client.refetchQueries({ type: 'active', predicate: (query) => mounted.has(query) }, { cancelRefetch: false });
  });
  const mutations = new TrackedMutations(client.getMutationCache());
  return () => {
    stopListening();
    mutations.stopTracking();
  };
}
