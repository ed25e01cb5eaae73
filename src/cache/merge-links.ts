import type { JsonObject } from '../runtime/json.js';
import { share } from '../runtime/share.js';
import { contradicts, holdsPage, includes, overlap } from './compare-links.js';
import type { Entities, Fields } from './entity-store.js';
import { isFailed } from './failed-paths.js';
import { asObject } from './links.js';
import { ASKED_SIZE, continuesList, mergeFirstPage, mergePage, ROW_FIELDS } from './merge-page.js';
import { Page } from './normalize.js';
import { LINK } from './stored-keys.js';

/**
 * What a write knows about an object with no identity that stands where another is stored:
 *
 * - `apart`: nothing, as for a reply. Each is kept whole, so that no query is given a blend of two.
 * - `alike`: it is the same object, unless they differ in a field that both have.
 * - `same`: it is the stored one, changed.
 */
export type Kinship = 'apart' | 'alike' | 'same';

export interface MergeRules {
  readonly kinship: Kinship;
  readonly hasPages: boolean;
  /** What the later pages of a connection are checked against, before they are kept. */
  readonly entities: Entities;
}

/** What a field of an entity is to hold. */
export interface MergedLink {
  /** At least one. They agree wherever they overlap. */
  readonly versions: readonly unknown[];
  /** Something that was stored is contradicted. */
  readonly overwrites: boolean;
}

/** Merges a link into the versions that a field has. Gives the same list if it says nothing new. */
export function mergeLink(stored: readonly unknown[], link: unknown, rules: MergeRules): MergedLink {
  const base = versionToBuildOn(stored, link, rules);
  const gatherer = new Gatherer(rules);
  const value = base === undefined && !rules.hasPages ? link : share(base, gatherer.gather(base, link));
  if (value === base) return { versions: stored, overwrites: false };

  const others = stored.filter((version) => version !== base);
  const agreeing = others.filter((version) => !contradicts(version, value));
  const overwrites = gatherer.overwrites || agreeing.length < others.length;
  const isKnown = base === undefined && agreeing.some((version) => includes(version, value));
  if (isKnown) return { versions: overwrites ? agreeing : stored, overwrites };
  return { versions: [value, ...agreeing.filter((version) => !includes(value, version))], overwrites };
}

/** Joins a later page, already merged with its own last version, to the list that it continues. */
export function joinPage(list: Fields, connection: Fields, { field }: Page): { list: Fields; overwrites: boolean } {
  const joined = share(list, mergePage(list, connection, field.page));
  return { list: joined, overwrites: !continuesList(list, field.page) && contradicts(list, joined) };
}

function versionToBuildOn(stored: readonly unknown[], link: unknown, { kinship, hasPages }: MergeRules): unknown {
  // Listing a connection says that it stays the same one from reply to reply, and so does what holds it.
  if (link instanceof Page) return stored[0];
  if (kinship === 'apart' && !(hasPages && holdsPage(link))) return undefined;
  const overlaps = stored.map((version) => overlap(version, link));
  const most = Math.max(0, ...overlaps);
  return kinship === 'apart' && most === 0 ? undefined : stored[overlaps.indexOf(most)];
}

/** Lays one link over another, and puts lists in place of its pages. */
class Gatherer {
  overwrites = false;
  readonly #rules: MergeRules;

  constructor(rules: MergeRules) {
    this.#rules = rules;
  }

  gather(stored: unknown, link: unknown): unknown {
    if (isFailed(link)) return stored === undefined ? link : stored;
    if (link instanceof Page) return this.#gatherPage(asObject(stored), link);
    const differs = contradicts(stored, link);
    if (differs) this.overwrites = true;
    if (Array.isArray(link)) return this.#gatherList(stored, link);

    const fields = asObject(link);
    if (!fields) return link;
    const old = asObject(stored);
    if (!old || isFailed(old) || old.__typename !== fields.__typename) return this.#gatherFields({}, fields);
    return this.#gatherFields(differs && this.#rules.kinship !== 'same' ? pagedPart(old, fields) : old, fields);
  }

  /** An item is taken for the one that was in its place only if nothing contradicts that. */
  #gatherList(stored: unknown, items: unknown[]): unknown[] {
    const old: unknown[] = Array.isArray(stored) && stored.length === items.length ? stored : [];
    const isAnotherList = this.#rules.kinship !== 'same' && contradicts(old, items);
    return items.map((item, index) => {
      const isAnotherItem = isAnotherList || contradicts(old[index], item);
      return this.gather(isAnotherItem ? undefined : old[index], item);
    });
  }

  #gatherFields(old: Fields, fields: Fields): JsonObject {
    const result = { ...old };
    for (const [key, value] of Object.entries(fields)) {
      result[key] = key.startsWith(LINK) ? this.gather(old[key], value) : value;
      const joins = value instanceof Page ? value.field.joins : undefined;
      const list = joins === undefined ? undefined : asObject(result[joins]);
      if (joins === undefined || !list) continue;
      const joined = joinPage(list, result[key] as Fields, value as Page);
      result[joins] = joined.list;
      if (joined.overwrites) this.overwrites = true;
    }
    return result;
  }

  #gatherPage(stored: Fields | undefined, { connection, field }: Page): Fields {
    const { kinship, entities } = this.#rules;
    const { plan, page, joins } = field;
    const hasOtherRows = ROW_FIELDS.some((key) => contradicts(stored?.[key], connection[key]));
    const startsOver = !stored || (hasOtherRows && kinship !== 'same');
    const gathered = this.#gatherFields(startsOver ? {} : stored, connection);
    // What the app has read and changed is the whole list, and a row that it has dropped must not come back.
    const mayKeepPages = stored !== undefined && !joins && kinship !== 'same';
    const merged = mayKeepPages ? mergeFirstPage(stored, gathered, { page, plan, entities }) : gathered;
    if (contradicts(stored, merged)) this.overwrites = true;
    const askedSize = joins ? undefined : (page.first ?? page.last);
    return merged[ASKED_SIZE] === askedSize ? merged : { ...merged, [ASKED_SIZE]: askedSize };
  }
}

/** What an object keeps when it is replaced: the lists that the new one has pages of. */
function pagedPart(old: Fields, fields: Fields): Fields {
  const keys = Object.entries(fields)
    .filter(([key, value]) => key.startsWith(LINK) && holdsPage(value))
    .map(([key, value]) => (value instanceof Page ? (value.field.joins ?? key) : key));
  return Object.fromEntries(keys.filter((key) => old[key] !== undefined).map((key) => [key, old[key]]));
}
