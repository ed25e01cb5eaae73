import type { JsonObject } from '../runtime/json.js';
import type { Fields } from './entity-store.js';
import { ownKey } from './stored-keys.js';

export type FieldTest = (entity: string, field: string) => boolean;

/** Which fields can no longer answer a new query: those past `ttlMs`, and the stale, which have been invalidated. */
export class Freshness {
  /** When each field of each entity was written. Kept only with `ttlMs`. */
  readonly writtenAt?: Map<string, JsonObject>;
  readonly #stale = new Map<string, Set<string>>();
  readonly #ttlMs: number;
  /** A snapshot with no times, as from a server-rendered page, counts from its loading. */
  readonly #loadedAt = Date.now();

  constructor(ttlMs: number | undefined, writtenAt: Iterable<[string, JsonObject]> = []) {
    this.#ttlMs = ttlMs ?? Infinity;
    if (ttlMs !== undefined) this.writtenAt = new Map(writtenAt);
  }

  get hasStaleFields(): boolean {
    return this.#stale.size > 0;
  }

  readonly isStale: FieldTest = (entity, field) => this.#stale.get(entity)?.has(field) ?? false;

  /** A test for the fields that are too old or stale as of now, or `undefined` if none can be. */
  expiryTest(): FieldTest | undefined {
    const { writtenAt } = this;
    if (!writtenAt) return this.hasStaleFields ? this.isStale : undefined;
    const limit = Date.now() - this.#ttlMs;
    return (entity, field) =>
      ((writtenAt.get(entity)?.[field] as number | undefined) ?? this.#loadedAt) <= limit ||
      this.isStale(entity, field);
  }

  setTime(entity: string, field: string, time: number): void {
    const times = this.writtenAt?.get(entity);
    if (times) times[field] = time;
    else this.writtenAt?.set(entity, { [field]: time });
  }

  markStale(entity: string, field: string): void {
    this.#stale.set(entity, (this.#stale.get(entity) ?? new Set<string>()).add(field));
  }

  markCurrent(entity: string, field: string): void {
    const fields = this.#stale.get(entity);
    if (fields?.delete(field) && fields.size === 0) this.#stale.delete(entity);
  }

  forgetField(entity: string, field: string): void {
    this.markCurrent(entity, field);
    const times = this.writtenAt?.get(entity);
    if (times) Reflect.deleteProperty(times, field);
  }

  forgetEntity(entity: string): void {
    this.#stale.delete(entity);
    this.writtenAt?.delete(entity);
  }

  withoutStale(entity: string, fields: Fields): Fields {
    return this.#stale.has(entity) ? without(fields, (field) => this.isStale(entity, field)) : fields;
  }

  /** Leaves out the stale fields too. */
  withoutExpired(entity: string, fields: Fields): Fields {
    const isExpired = this.expiryTest();
    return isExpired ? without(fields, (field) => isExpired(entity, field)) : fields;
  }
}

/** The type always stays, since nothing can be read without it. Gives the same object if it leaves nothing out. */
function without(fields: Fields, isLeftOut: (field: string) => boolean): Fields {
  const entries = Object.entries(fields);
  const kept = entries.filter(([key]) => key === '__typename' || !isLeftOut(ownKey(key)));
  return kept.length === entries.length ? fields : Object.fromEntries(kept);
}
