import type { Fields } from './entity-store.js';
import { LINK } from './plan.js';

/** Calls `visit` with the key of each entity that these fields link to. Returns whether every link is well formed. */
export function visitLinks(fields: Fields, visit?: (key: string) => unknown): boolean {
  const follow = (link: unknown): boolean => {
    if (typeof link === 'string') visit?.(link);
    else if (link != null)
      return Array.isArray(link) ? link.every(follow) : typeof link === 'object' && visitLinks(link as Fields, visit);
    return true;
  };
  return Object.entries(fields).every(([key, value]) => key[0] !== LINK || follow(value));
}

/** The field's name in a stored key, without the link mark and the arguments. */
export function fieldName(key: string): string | undefined {
  return /\w+/.exec(key)?.[0];
}
