import type { Fields } from './entity-store.js';
import { LINK } from './plan.js';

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

/** The field's name in a stored key, without the link mark and the arguments. */
export function fieldName(key: string): string | undefined {
  return /\w+/.exec(key)?.[0];
}
