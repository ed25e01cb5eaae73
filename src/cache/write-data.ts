import { describe, type PreparedDocument } from '../operation/document.js';
import { report } from '../runtime/guard.js';
import type { JsonObject } from '../runtime/json.js';
import type { WriteOutcome } from './cache-storage.js';
import { isSameScalar, typeThatLostItsId } from './compare-links.js';
import { dependencyOn, type EntityStore, type Fields } from './entity-store.js';
import type { Freshness } from './freshness.js';
import type { Before } from './layered-store.js';
import { asObject } from './links.js';
import { joinPage, mergeLink, type Kinship, type MergeRules } from './merge-links.js';
import { Page, type Normalized } from './normalize.js';
import { isFromServer, type Origin } from './origin.js';
import { LINK, versionsKey } from './stored-keys.js';
import { ACCEPT, type Effect, type Loss } from './verdict.js';
import type { Watchers } from './watchers.js';
import type { WriteOrder } from './write-order.js';

export interface WriteTarget {
  readonly store: EntityStore;
  readonly order: WriteOrder;
  readonly freshness: Freshness;
  readonly watchers: Watchers;
}

export interface WriteSource {
  readonly document: PreparedDocument;
  readonly origin: Origin;
}

export interface EntityWriteOutcome extends WriteOutcome {
  /** The dependencies in which it has left a field stale. */
  readonly doubted: ReadonlySet<string>;
  /** The entities that it has changed, as they were before. It may be empty if no field of the cache is stale. */
  readonly replaced: Before<Fields>;
}

/** Merges a normalized result into the store, in one pass. What is equal is left as it is. */
export function writeData(target: WriteTarget, result: Normalized, source: WriteSource): EntityWriteOutcome {
  const writer = new Writer(target, result, source);
  result.entities.forEach((key, fields) => writer.writeEntity(key, fields));
  return writer;
}

/** The entity that is being written. */
interface Draft {
  readonly key: string;
  /** The stored fields until the first change, and from then on a copy. */
  fields: JsonObject;
  readonly stored: Fields | undefined;
}

function kinshipOf(origin: Origin, { isInLayer }: EntityStore): Kinship {
  if (isFromServer(origin)) return 'apart';
  return origin.kind === 'edit' || isInLayer ? 'same' : 'alike';
}

class Writer implements EntityWriteOutcome {
  hasChanged = false;
  loss?: Loss;
  readonly doubted = new Set<string>();
  readonly replaced = new Map<string, Fields>();
  readonly #target: WriteTarget;
  readonly #source: WriteSource;
  readonly #mergeRules: MergeRules;
  readonly #hasRivals: boolean;
  /** Whether more than the values has to be kept: their order, their times or which are stale. */
  readonly #keepsBooks: boolean;
  readonly #now = Date.now();

  constructor(target: WriteTarget, { hasPages }: Normalized, source: WriteSource) {
    const { store, order, freshness } = target;
    this.#target = target;
    this.#source = source;
    this.#hasRivals = order.hasRivals(source.origin);
    this.#keepsBooks = this.#hasRivals || freshness.writtenAt !== undefined || freshness.hasStaleFields;
    this.#mergeRules = {
      kinship: kinshipOf(source.origin, store),
      hasPages,
      entities: { get: (key) => this.#fieldsWorthKeeping(key) },
    };
  }

  writeEntity(key: string, fields: JsonObject): void {
    const { store, order } = this.#target;
    const stored = store.get(key);
    if (!stored && !this.#keepsBooks && !this.#mergeRules.hasPages) {
      store.set(key, fields);
      this.hasChanged = true;
      return;
    }
    if (this.#hasRivals && order.isEvictedSince(this.#source.origin, key)) {
      if (this.#source.origin.kind === 'query') this.loss = 'to-app';
      return;
    }

    const draft: Draft = { key, stored, fields: stored ?? {} };
    for (const field in fields) {
      const value = fields[field];
      const isUnchanged = isSameFlatValue(draft.fields[field], value);
      if (isUnchanged && !this.#keepsBooks) continue;
      const isLinkToObjects = typeof value === 'object' && value !== null && field.startsWith(LINK);
      if (isLinkToObjects) this.#writeObjects(draft, field, value);
      else this.#writeValue(draft, field, value);
    }
    if (draft.fields === stored) return;
    if (this.#keepsBooks && stored && !this.replaced.has(key)) this.replaced.set(key, stored);
    store.set(key, draft.fields);
    this.hasChanged = true;
  }

  /** Expired rows would keep their list from ever answering a query, but a list on show should not collapse for that. */
  #fieldsWorthKeeping(key: string): Fields | undefined {
    const { store, freshness, watchers } = this.#target;
    const fields = store.get(key);
    if (!fields) return undefined;
    const unexpired = freshness.withoutExpired(key, fields);
    const isOnShow = unexpired !== fields && watchers.reading(new Set([key])).length > 0;
    return isOnShow ? freshness.withoutStale(key, fields) : unexpired;
  }

  #writeValue(draft: Draft, field: string, value: unknown): void {
    const old = draft.fields[field];
    const changing: Effect = old === undefined ? 'creates' : 'overwrites';
    const effect = isSameScalar(old, value) ? 'nothing' : changing;
    const isAdmitted = this.#admit(draft.key, field, effect);
    if (isAdmitted && effect !== 'nothing') setVersions(draft, field, [value]);
  }

  #writeObjects(draft: Draft, field: string, link: unknown): void {
    const stored = versionsIn(draft.fields, field);
    // A part of a stale object must not make the rest of it pass for current.
    const startsOver = this.#source.origin.kind !== 'edit' && this.#isStale(draft.key, field);
    const { versions, overwrites } = mergeLink(startsOver ? [] : stored, link, this.#mergeRules);
    const effect = effectOf(stored, versions, { overwrites: overwrites || startsOver });
    if (!this.#admit(draft.key, field, effect)) return;
    if (effect === 'overwrites') this.#checkIds(stored[0], versions[0]);
    if (effect !== 'nothing') setVersions(draft, field, versions);
    if (link instanceof Page) this.#join(draft, versions[0] as Fields, link);
  }

  #join(draft: Draft, connection: Fields, page: Page): void {
    const { joins } = page.field;
    const stored = joins === undefined ? undefined : asObject(draft.fields[joins]);
    if (joins === undefined || !stored) return;
    const { list, overwrites } = joinPage(stored, connection, page);
    if (list === stored) return;
    const { order, store } = this.#target;
    const { origin } = this.#source;
    const scope = { entity: draft.key, field: joins };
    const effect = overwrites ? 'overwrites' : 'adds';
    // The list keeps its own time, and stays stale if it is: its first page has not been fetched.
    const { isStored, loss } = order.judge(origin, scope, effect);
    this.#noteLoss(loss);
    if (!isStored) return;
    setVersions(draft, joins, [list]);
    if (!store.isInLayer) order.wrote(origin, scope, effect);
  }

  #isStale(entity: string, field: string): boolean {
    const { store, freshness } = this.#target;
    return this.#keepsBooks && !store.isInLayer && freshness.isStale(entity, field);
  }

  /** Says whether the field is to be written, and keeps the books on it. */
  #admit(entity: string, field: string, effect: Effect): boolean {
    if (!this.#keepsBooks) return true;
    const { store, order, freshness } = this.#target;
    const { origin } = this.#source;
    // Neither is news: a type never changes, and an edit hands back all that it has left alone.
    const isNews = field !== '__typename' && !(origin.kind === 'edit' && effect === 'nothing');
    const isContested = this.#hasRivals && isNews;
    const { isStored, isDoubted, loss } = isContested ? order.judge(origin, { entity, field }, effect) : ACCEPT;
    if (store.isInLayer) return isStored;

    this.#noteLoss(loss);
    if (isStored) {
      // An edit is worked out from what is cached, so it is no younger than that.
      if (origin.kind !== 'edit' || effect === 'creates') freshness.setTime(entity, field, this.#now);
      // An entity may be listed again after this same write has put it in doubt.
      const isConfirmed = origin.kind !== 'edit' && !this.doubted.has(dependencyOn(entity, field));
      if (isConfirmed) freshness.markCurrent(entity, field);
      if (isContested) order.wrote(origin, { entity, field }, effect);
    }
    if (isDoubted) this.#doubt(entity, field);
    return isStored;
  }

  #doubt(entity: string, field: string): void {
    this.#target.freshness.markStale(entity, field);
    // A query only passes on an invalidation that is on record already, and reports a loss.
    if (this.#source.origin.kind === 'query') return;
    this.#target.order.invalidated({ entity, field });
    this.doubted.add(dependencyOn(entity, field));
  }

  #noteLoss(loss: Loss | undefined): void {
    if (loss && this.loss !== 'to-app') this.loss = loss;
  }

  #checkIds(stored: unknown, link: unknown): void {
    const typename = typeThatLostItsId(stored, link);
    if (typename) report('Caching', missingId(this.#source.document, typename));
  }
}

/** Most of what is fetched again is a scalar or a list of keys that has not changed. */
function isSameFlatValue(stored: unknown, value: unknown): boolean {
  if (!Array.isArray(stored) || !Array.isArray(value)) return stored === value;
  return stored.length === value.length && stored.every((item, index) => item === value[index]);
}

function versionsIn(fields: Fields, field: string): readonly unknown[] {
  if (fields[field] === undefined) return [];
  return [fields[field], ...((fields[versionsKey(field)] as unknown[] | undefined) ?? [])];
}

function setVersions(draft: Draft, field: string, [first, ...others]: readonly unknown[]): void {
  if (draft.fields === draft.stored) draft.fields = { ...draft.stored };
  draft.fields[field] = first;
  if (!field.startsWith(LINK)) return;
  const key = versionsKey(field);
  if (others.length > 0) draft.fields[key] = others;
  else if (key in draft.fields) Reflect.deleteProperty(draft.fields, key);
}

function effectOf(
  stored: readonly unknown[],
  merged: readonly unknown[],
  { overwrites }: { overwrites: boolean },
): Effect {
  if (stored.length === 0) return 'creates';
  if (merged === stored || isSameScalar(stored, merged)) return 'nothing';
  return overwrites ? 'overwrites' : 'adds';
}

function missingId(document: PreparedDocument, typename: string): TypeError {
  return new TypeError(
    `The ${describe(document)} gave a ${typename} without its id, in place of one that is cached by id. ` +
      `Select the id of ${typename} in every operation.`,
  );
}
