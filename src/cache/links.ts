import type { Fields } from './entity-store.js';
import { LINK } from './stored-keys.js';

/** Calls `visit` with the key of each entity that these fields link to. Returns whether every link is well formed. */
export function visitLinks(fields: Fields, visit?: (key: string) => unknown): boolean {
  const follow = (link: unknown): boolean => {
    if (link == null) return true;
    if (typeof link === 'string') {
      visit?.(link);
      return true;
    }
    if (Array.isArray(link)) return link.every(follow);
    return typeof link === 'object' && visitLinks(link as Fields, visit);
  };
  return Object.entries(fields).every(([key, value]) => !key.startsWith(LINK) || follow(value));
}

/** The fields of the object with no identity that a link is, if it is one. */
export function asObject(link: unknown): Fields | undefined {
  return typeof link === 'object' && link !== null && !Array.isArray(link) ? (link as Fields) : undefined;
}
