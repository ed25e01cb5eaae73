import { cloneJson, type JsonObject } from '../runtime/json.js';
import { ROOT, type Entities, type Fields } from './entity-store.js';
import { isFailed, pathToItem } from './failed-paths.js';
import type { FieldTest } from './freshness.js';
import { KeyedList } from './keyed-list.js';
import { covers, nodeOf } from './merge-page.js';
import type { Plan, PlannedField, Shape } from './plan.js';

/** A selection on one entity, which for a query is the root. */
export interface Selection {
  readonly entity: string;
  readonly plan: Plan;
}

export interface Reading {
  readonly data: JsonObject;
  readonly partial: boolean;
  /** It met a later page of a merged connection. */
  readonly isLaterPage: boolean;
  /** The entities that were looked for, each with what was read of it, and the stored keys of the root fields. */
  readonly visited: KeyedList<JsonObject | undefined>;
}

export interface ReadRules {
  /** Asked about each stored field of each entity. */
  readonly isExpired?: FieldTest;
  /** Without it a later page of a merged connection is a miss, since only fetching it adds it to the list. */
  readonly withLaterPages?: boolean;
  /** What is missing at these paths is read as `null`. */
  readonly failedPaths?: ReadonlySet<string>;
}

/** Builds a new result from the store. */
export function readData(entities: Entities, { entity, plan }: Selection, rules: ReadRules): Reading {
  const reader = new Reader(entities, rules);
  const data = reader.readEntity(plan, entity);
  const { visited, isLaterPage } = reader;
  return { data: data ?? {}, partial: reader.partial || !data, isLaterPage, visited };
}

class Reader {
  partial = false;
  isLaterPage = false;
  readonly visited = new KeyedList<JsonObject | undefined>();
  readonly #entities: Entities;
  readonly #rules: ReadRules;

  constructor(entities: Entities, rules: ReadRules) {
    this.#entities = entities;
    this.#rules = rules;
  }

  readEntity(plan: Plan, key: string): JsonObject | undefined {
    if (key === ROOT) return this.#readRoot(plan);
    const stored = this.#entities.get(key);
    const result = stored ? this.#readFields(plan(stored.__typename as string), stored, key) : undefined;
    this.visited.add(key, result);
    return result;
  }

  #readRoot(plan: Plan): JsonObject {
    const stored = this.#entities.get(ROOT) ?? {};
    const shape = plan((stored.__typename as string | undefined) ?? ROOT);
    for (const { key } of shape.fields) this.visited.add(key, undefined);
    return this.#readFields(shape, stored, ROOT);
  }

  #readFields(shape: Shape, stored: Fields, entity?: string): JsonObject {
    const { isExpired, failedPaths } = this.#rules;
    if (shape.isUncertain) this.partial = true;
    const result: JsonObject = {};
    for (const field of shape.fields) {
      if (field.joins !== undefined) this.isLaterPage = true;
      let value = stored[field.key];
      if (value === undefined) value = field.lookup;
      else if (isExpired && entity !== undefined && isExpired(entity, field.key)) value = undefined;

      if (field.plan && value) value = this.#readLink(field, this.#versionFor(field, value, stored));
      else if (typeof value === 'object') value = cloneJson(value);

      if (value !== undefined) result[field.alias] = value;
      else if (failedPaths?.has(field.path)) result[field.alias] = null;
      else this.partial = true;
    }
    return result;
  }

  /** Objects with no identity are read from one version that has all that is asked for, never from two. */
  #versionFor(field: PlannedField, first: unknown, stored: Fields): unknown {
    const others = typeof first === 'object' ? (stored[field.versionsKey] as unknown[] | undefined) : undefined;
    return others ? (this.#firstWithSelection(field, [first, ...others]) ?? first) : first;
  }

  #firstWithSelection(field: PlannedField, versions: readonly unknown[]): unknown {
    return versions.find((version) => this.#hasSelection(field, version));
  }

  #hasSelection(field: PlannedField, link: unknown): boolean {
    const { failedPaths } = this.#rules;
    if (link === undefined) return field.lookup !== undefined || failedPaths?.has(field.path) === true;
    if (!field.plan || typeof link !== 'object' || link === null) return true;
    if (Array.isArray(link)) return link.every((item) => this.#hasSelection(field, item));
    if (isFailed(link)) return failedPaths?.has(pathToItem(field.path)) === true;
    const fields = link as Fields;
    const shape = field.plan(fields.__typename as string | undefined);
    return shape.fields.every((inner) => this.#hasSelection(inner, fields[inner.key]));
  }

  #readLink(field: PlannedField, link: unknown): unknown {
    const { page, joins } = field;
    if (page) {
      const answersPage = joins ? this.#rules.withLaterPages : covers(link as Fields, page);
      if (!answersPage) return undefined;
    }
    return this.#follow(field, link);
  }

  #follow(field: PlannedField, link: unknown): unknown {
    const plan = field.plan as Plan;
    if (typeof link === 'string') return this.readEntity(plan, link);
    if (Array.isArray(link)) return this.#readList(field, link);
    if (!link) return link;
    if (isFailed(link)) {
      if (!this.#rules.failedPaths?.has(pathToItem(field.path))) this.partial = true;
      return null;
    }
    const fields = link as Fields;
    return this.#readFields(plan(fields.__typename as string | undefined), fields);
  }

  /** An evicted entity leaves its lists, and takes its edge along. */
  #readList(field: PlannedField, links: readonly unknown[]): unknown[] {
    const items = new Array<unknown>(links.length);
    let count = 0;
    for (const link of links) {
      const node = typeof link === 'object' ? nodeOf(link) : undefined;
      const isEdgeOfEvicted = typeof node === 'string' && !this.#entities.get(node);
      const item = this.#follow(field, isEdgeOfEvicted ? node : link);
      if (item === undefined) continue;
      items[count] = item;
      count++;
    }
    return count === items.length ? items : items.slice(0, count);
  }
}
