import { useContext, useMemo, useSyncExternalStore } from 'react';
import type { FragmentState } from '../cache/fragment-observer.js';
import type { NormalizedCache } from '../cache/normalized-cache.js';
import { findCache, type GraphQLClient } from '../client/graphql-client.js';
import type { EntityFragment } from '../client/updatable-cache.js';
import { hasPage } from '../observers/page-events.js';
import { serverViews } from '../observers/server-view.js';
import type { DocumentInput } from '../operation/document.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { ClientContext, ServerContext } from './context.js';
import { documentKey } from './use-method.js';
import { useRenderOnReset } from './use-observer.js';

/** The options of {@link useFragment}. */
export interface FragmentOptions extends Pick<EntityFragment, 'fragmentName' | 'variables'> {
  /**
   * The client whose `NormalizedCache` is read.
   *
   * @defaultValue The one from {@link ClientContext}.
   */
  client?: GraphQLClient;
}

const NO_ENTITY: FragmentState<never> = { data: undefined };

const subscribeToNothing = () => (): void => undefined;

function entityCacheOf(client: GraphQLClient | undefined): NormalizedCache {
  const cache = client ? findCache(client) : undefined;
  // Not `instanceof`, which would bring the cache into every bundle that has the hooks.
  if (cache && 'watchFragment' in cache) return cache as NormalizedCache;
  throw new TypeError(
    'useFragment found no NormalizedCache. Give one to the client, and pass the client as the client option or ' +
      'through a ClientContext.Provider.',
  );
}

/**
 * Reads a fragment's fields of one entity from a `NormalizedCache`, as the server sent them, and renders again when
 * they change. It never fetches.
 *
 * @param entity - A key such as `Cart:1`, or an object with its `__typename` and id. With `null`, there is no data.
 * @example
 * ```tsx
 * import { useFragment } from 'graphql-keel/react';
 * import { CartFieldsFragmentDoc } from './generated/operations.js';
 *
 * function CartSize({ id }: { id: string }) {
 *   const { data } = useFragment(CartFieldsFragmentDoc, { __typename: 'Cart', id });
 *   return <span>{data?.items.length}</span>;
 * }
 * ```
 */
export function useFragment<Data = unknown>(
  fragment: DocumentInput<Data>,
  entity: string | object | null | undefined,
  { client: givenClient, fragmentName, variables }: FragmentOptions = {},
): FragmentState<Data> {
  const provided = useContext(ClientContext);
  const isInBrowser = !useContext(ServerContext) && hasPage();
  const client = givenClient ?? provided;
  const cache = entityCacheOf(client);
  const fragmentKey = useMemo(() => documentKey(fragment, fragmentName), [fragment, fragmentName]);
  const entityKey = typeof entity === 'object' && entity !== null ? cache.identify(entity) : entity;

  const views = useMemo(() => {
    if (entity == null) return { subscribe: subscribeToNothing, read: () => NO_ENTITY, asRendered: () => NO_ENTITY };
    const source = { fragment, entity, fragmentName, variables };
    const observer = cache.watchFragment(source);
    let rendered: FragmentState<Data> | undefined;
    const asRendered = (): FragmentState<Data> => {
      const earlier = isInBrowser ? (serverViews.find(cache)?.open() as NormalizedCache | undefined) : undefined;
      rendered ??= (earlier?.watchFragment(source) ?? observer).state;
      return rendered;
    };
    return { subscribe: observer.subscribe, read: () => observer.state, asRendered };
  }, [cache, fragmentKey, entityKey, entity == null, canonicalKey(variables ?? {})]);

  useRenderOnReset(client?.session);
  return useSyncExternalStore(views.subscribe, views.read, views.asRendered);
}
