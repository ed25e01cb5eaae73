import { describe, type PreparedDocument } from '../operation/document.js';
import { cloneJson, type JsonObject } from '../runtime/json.js';
import type { Fields } from './entity-store.js';
import { FAILED, holdsFailure } from './failed-paths.js';
import { KeyedList } from './keyed-list.js';
import { asObject } from './links.js';
import type { PageArguments, Plan, PlannedField, Shape } from './plan.js';
import { LINK } from './stored-keys.js';

/** A page of a listed connection, which has yet to be joined to what is stored. */
export class Page {
  readonly connection: Fields;
  readonly field: PagedField;

  constructor(connection: Fields, field: PagedField) {
    this.connection = connection;
    this.field = field;
  }
}

export interface PagedField {
  readonly plan: Plan;
  readonly page: PageArguments;
  readonly joins?: string;
}

/** A result in the form of the store, but apart from it. */
export interface Normalized {
  /**
   * What it says of each entity, those further down first. One that holds no object without an id may be listed more
   * than once. A link may be a `Page`.
   */
  readonly entities: KeyedList<JsonObject>;
  readonly hasPages: boolean;
  /** Some object has no `__typename`, although the operation selects it. */
  readonly lacksTypename: boolean;
}

export interface NormalizeRules {
  readonly document: PreparedDocument;
  readonly plan: Plan;
  /** The entity that the data is about. Without it, only the entities inside count. */
  readonly entity?: string;
  readonly isFromServer: boolean;
  /** The data may hold `FAILED`. */
  readonly isPartial: boolean;
}

/** One pass over a result. It does not look at the store, so a result that cannot be cached leaves nothing behind. */
export function normalize(data: JsonObject, rules: NormalizeRules): Normalized {
  const normalizer = new Normalizer(rules);
  const fields = normalizer.fieldsOf(normalizer.shapeOf(rules.plan, data), data);
  if (rules.entity) normalizer.add(rules.entity, fields);
  return normalizer;
}

class Normalizer implements Normalized {
  readonly entities = new KeyedList<JsonObject>();
  hasPages = false;
  lacksTypename = false;
  readonly #rules: NormalizeRules;
  /** One object of a result is enough to show which fragments apply. */
  readonly #sampled = new Set<Shape>();
  /** The entities that hold objects with no id, whose parts only this result can show to belong together. */
  readonly #holders = new Map<string, JsonObject>();
  /** Whether the entity that is being read is one of those. */
  #isHolder = false;

  constructor(rules: NormalizeRules) {
    this.#rules = rules;
  }

  shapeOf(plan: Plan, object: JsonObject): Shape {
    const typename = object.__typename as string | undefined;
    const shape = plan(typename);
    if (shape.learnFrom && !this.#sampled.has(shape)) {
      this.#sampled.add(shape);
      shape.learnFrom({ object, isFromServer: this.#rules.isFromServer });
      return plan(typename);
    }
    for (const alias of shape.foreign) {
      if (Object.hasOwn(object, alias)) throw outdatedPossibleTypes(this.#rules.document, String(typename), alias);
    }
    return shape;
  }

  fieldsOf(shape: Shape, object: JsonObject): JsonObject {
    const fields: JsonObject = {};
    if (object.__typename !== undefined) fields.__typename = object.__typename;
    for (const { alias, key, plan, page, joins } of shape.fields) {
      const value = object[alias];
      if (value === undefined) continue;
      if (!plan && typeof value !== 'object') {
        fields[key] = value;
      } else if (value === FAILED) {
        continue;
      } else if (plan) {
        const link = this.#link(plan, value);
        // Two aliases can name one field.
        fields[key] = combine(fields[key], page ? this.#pageOf(link, { plan, page, joins }) : link);
      } else if (!this.#rules.isPartial || !holdsFailure(value)) {
        fields[key] = cloneJson(value);
      }
    }
    return fields;
  }

  add(key: string, fields: JsonObject): void {
    // Looking up every key here as well as in the store would take a quarter of a write's time.
    const known = this.#isHolder ? this.#holders.get(key) : undefined;
    if (known) {
      combineInto(known, fields);
      return;
    }
    if (this.#isHolder) this.#holders.set(key, fields);
    this.entities.add(key, fields);
  }

  #link(plan: Plan, value: unknown): unknown {
    if (!value) return null;
    if (Array.isArray(value)) return this.#linkList(plan, value);
    if (value === FAILED) return FAILED;
    const object = value as JsonObject;
    const shape = this.shapeOf(plan, object);
    const key = shape.identify(this.#rules.isPartial ? withoutFailures(object) : object);
    if (!key) {
      if (object.__typename === undefined && shape.fields.some(isTypename)) this.lacksTypename = true;
      this.#isHolder = true;
      return this.fieldsOf(shape, object);
    }
    const isParentHolder = this.#isHolder;
    this.#isHolder = false;
    this.add(key, this.fieldsOf(shape, object));
    this.#isHolder = isParentHolder;
    return key;
  }

  #linkList(plan: Plan, items: readonly unknown[]): unknown[] {
    // `map` would allocate a closure for every list, which is more than a short list takes itself.
    const links = new Array<unknown>(items.length);
    for (let index = 0; index < items.length; index++) links[index] = this.#link(plan, items[index]);
    return links;
  }

  #pageOf(link: unknown, field: PagedField): unknown {
    const connection = asObject(link);
    if (!connection) return link;
    this.hasPages = true;
    return new Page(connection, field);
  }
}

function isTypename({ alias }: PlannedField): boolean {
  return alias === '__typename';
}

function withoutFailures(object: JsonObject): JsonObject {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== FAILED));
}

/** Within one result, the same field of the same object leads to the same object, even if that has no identity. */
function combine(earlier: unknown, later: unknown): unknown {
  if (earlier === undefined || earlier === FAILED) return later;
  if (later === FAILED) return earlier;
  if (earlier instanceof Page && later instanceof Page) return combinePages(earlier, later);
  if (Array.isArray(earlier) && Array.isArray(later)) {
    return earlier.length === later.length ? later.map((item, index) => combine(earlier[index], item)) : later;
  }
  const [one, other] = [asObject(earlier), asObject(later)];
  if (!one || !other || one.__typename !== other.__typename) return later;
  const fields = { ...one };
  combineInto(fields, other);
  return fields;
}

function combineInto(fields: JsonObject, more: Fields): void {
  for (const key in more) fields[key] = key.startsWith(LINK) ? combine(fields[key], more[key]) : more[key];
}

/** First pages of any size share a key. The larger can answer for both. */
function combinePages(earlier: Page, later: Page): Page {
  const sizeOf = ({ field: { page } }: Page): number => page.first ?? page.last ?? 0;
  const [smaller, larger] = sizeOf(earlier) > sizeOf(later) ? [later, earlier] : [earlier, later];
  return new Page(combine(smaller.connection, larger.connection) as Fields, larger.field);
}

function outdatedPossibleTypes(document: PreparedDocument, typename: string, field: string): TypeError {
  return new TypeError(
    `The ${describe(document)} cannot be cached: its ${typename} has the field ${field}, from a fragment that ` +
      `possibleTypes says does not apply to ${typename}. Generate possibleTypes again from the current schema.`,
  );
}
