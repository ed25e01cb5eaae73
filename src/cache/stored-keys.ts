/** A stored key that begins with this holds links to objects. Any other holds a scalar, even if that is an object. */
export const LINK = '>';

/** The field's name in a stored key, without the link mark and the arguments. */
export function fieldName(key: string): string {
  return /\w+/.exec(key)?.[0] ?? key;
}

/** Where an entity keeps the other versions of the objects with no identity that it has under this key. */
export function versionsKey(key: string): string {
  return LINK + key;
}

/** The key of the field that a stored key belongs to: itself, unless it is a `versionsKey`. */
export function ownKey(key: string): string {
  return key.startsWith(LINK + LINK) ? key.slice(LINK.length) : key;
}
