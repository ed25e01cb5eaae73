import { share } from '../runtime/share.js';
import type { Fields } from './entity-store.js';
import { isFailed } from './failed-paths.js';
import { asObject } from './links.js';
import { ASKED_SIZE } from './merge-page.js';
import { Page } from './normalize.js';
import { LINK } from './stored-keys.js';

export function isSameScalar(one: unknown, other: unknown): boolean {
  return share(one, other) === one;
}

function keysOf(fields: Fields): string[] {
  return Object.keys(fields).filter((key) => key !== ASKED_SIZE && fields[key] !== undefined);
}

/** Whether two links differ in something that both have. A page is left out of it, since it is joined and not compared. */
export function contradicts(stored: unknown, link: unknown): boolean {
  if (stored === link || stored === undefined || link === undefined) return false;
  if (link instanceof Page || isFailed(stored) || isFailed(link)) return false;
  if (Array.isArray(stored) && Array.isArray(link)) {
    return stored.length !== link.length || link.some((item, index) => contradicts(stored[index], item));
  }
  const [old, fields] = [asObject(stored), asObject(link)];
  if (!old || !fields) return true;
  return keysOf(fields).some((key) =>
    key.startsWith(LINK)
      ? contradicts(old[key], fields[key])
      : old[key] !== undefined && !isSameScalar(old[key], fields[key]),
  );
}

/** Of two links that do not contradict each other, whether the first has all that the second has. */
export function includes(whole: unknown, part: unknown): boolean {
  if (whole === part || isFailed(part)) return true;
  if (Array.isArray(whole) && Array.isArray(part)) return part.every((item, index) => includes(whole[index], item));
  const [fields, some] = [asObject(whole), asObject(part)];
  if (!fields || !some || isFailed(fields)) return false;
  return keysOf(some).every((key) =>
    key.startsWith(LINK) ? includes(fields[key], some[key]) : fields[key] !== undefined,
  );
}

/** How many of a link's fields a stored one has too, whatever their values. */
export function overlap(stored: unknown, link: unknown): number {
  if (Array.isArray(stored) && Array.isArray(link)) return overlap(stored[0], link[0]);
  const [old, fields] = [asObject(stored), asObject(link)];
  if (!old || !fields) return 0;
  let count = 0;
  for (const key of keysOf(fields)) {
    const value = fields[key];
    const oldValue = old[value instanceof Page ? (value.field.joins ?? key) : key];
    if (key === '__typename' || oldValue === undefined) continue;
    count += key.startsWith(LINK) && !(value instanceof Page) ? 1 + overlap(oldValue, value) : 1;
  }
  return count;
}

export function holdsPage(link: unknown): boolean {
  if (link instanceof Page) return true;
  if (Array.isArray(link)) return link.some(holdsPage);
  return Object.entries(asObject(link) ?? {}).some(([key, value]) => key.startsWith(LINK) && holdsPage(value));
}

/** The type of an object with no id that stands where an entity of that type did, if there is one. */
export function typeThatLostItsId(stored: unknown, link: unknown): string | undefined {
  if (Array.isArray(stored) && Array.isArray(link)) {
    return link.map((item, index) => typeThatLostItsId(stored[index], item)).find(Boolean);
  }
  const fields = asObject(link);
  if (!fields) return undefined;
  const typename = String(fields.__typename);
  if (typeof stored === 'string') return stored.startsWith(`${typename}:`) ? typename : undefined;
  const linkKeys = keysOf(fields).filter((key) => key.startsWith(LINK));
  return linkKeys.map((key) => typeThatLostItsId(asObject(stored)?.[key], fields[key])).find(Boolean);
}
