import type { Query, QueryCache, QueryState } from '@tanstack/query-core';
import type { AuthSession } from '../auth/auth-session.js';
import { belongsToAnotherSession } from './owner.js';

/** A query's own `reset()` would go back to its `initialData`, which was the last user's too. */
const NEVER_FETCHED: QueryState = {
  data: undefined,
  dataUpdateCount: 0,
  dataUpdatedAt: 0,
  error: null,
  errorUpdateCount: 0,
  errorUpdatedAt: 0,
  fetchFailureCount: 0,
  fetchFailureReason: null,
  fetchMeta: null,
  fetchStatus: 'idle',
  isInvalidated: false,
  status: 'pending',
};

/** An observer goes on showing a placeholder that it made of earlier data, until the option changes. */
function dropPlaceholder(observer: Query['observers'][number]): void {
  if (!observer.getCurrentResult().isPlaceholderData) return;
  const { options } = observer;
  observer.setOptions({ ...options, placeholderData: undefined });
  observer.setOptions(options);
}

/** Empties the session's queries. Returns those that are mounted, which stay in the cache for their observers. */
export function forgetQueries(cache: QueryCache, session: AuthSession): Set<Query> {
  const queries = cache.getAll().filter((query) => !belongsToAnotherSession(query.options.queryFn, session));
  const mounted = new Set(queries.filter((query) => query.observers.length > 0));
  for (const query of queries) {
    void query.cancel({ silent: true });
    // Even one that is removed: an observer that is hidden, or keeps previous data, still holds it.
    query.setState(NEVER_FETCHED);
    if (!mounted.has(query)) cache.remove(query);
  }
  for (const query of mounted) query.observers.forEach(dropPlaceholder);
  return mounted;
}
