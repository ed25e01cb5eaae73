import type { QueryTarget } from './query-target.js';
import type { ChangeCause } from './watchable-cache.js';

/** How a watched query stands when its data changes in the cache. */
export interface Standing {
  /** No request is due or under way. */
  readonly isResting: boolean;
  readonly hasError: boolean;
  /** What it shows is more than some parts of a reply. */
  readonly showsWholeResult: boolean;
}

export type CacheReaction =
  | { readonly kind: 'ignore' }
  | { readonly kind: 'show'; readonly wireData: unknown; readonly errorStillHolds: boolean }
  | { readonly kind: 'show-miss' }
  /** Its data was taken away on purpose. */
  | { readonly kind: 'fetch' }
  /** A write has pushed its data out. */
  | { readonly kind: 'repair' };

const IGNORE: CacheReaction = { kind: 'ignore' };

/** Reads the cache again, and says what a watched query does about what it finds. */
export function reactionTo(cause: ChangeCause, target: QueryTarget, standing: Standing): CacheReaction {
  const { policy, result, followsPartialReply } = target;
  const wireData = target.readCache({ includeExpired: true });
  if (wireData) {
    const waitsForNetwork = policy === 'network-only' && !standing.showsWholeResult;
    if (result.has(wireData) || waitsForNetwork) return IGNORE;
    return { kind: 'show', wireData, errorStillHolds: !standing.isResting || target.hasFailedFields };
  }

  const hasShownData = result.wireData !== undefined;
  if (policy === 'cache-only') return hasShownData ? { kind: 'show-miss' } : IGNORE;
  if (cause === 'removal') return { kind: 'fetch' };
  const wasFollowing = !standing.hasError || followsPartialReply;
  return hasShownData && standing.isResting && wasFollowing ? { kind: 'repair' } : IGNORE;
}
