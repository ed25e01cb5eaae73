import type { EntityStore, Fields } from './entity-store.js';
import type { Freshness } from './freshness.js';
import type { PlanRules } from './plan.js';
import type { Watchers } from './watchers.js';
import type { WriteOrder } from './write-order.js';

/** The state of one normalized cache, which all that work on it share. */
export interface StorageParts {
  /** The entities without the optimistic updates. */
  readonly base: ReadonlyMap<string, Fields>;
  readonly store: EntityStore;
  readonly order: WriteOrder;
  readonly freshness: Freshness;
  readonly watchers: Watchers;
  readonly rules: PlanRules;
}
