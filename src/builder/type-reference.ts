// A type reference is its SDL text, such as `[ID!]!`, with `=` after it where there is a default.

/** The named type inside all lists and marks. */
export function baseOf(reference: string): string {
  return reference.replace(/\W/g, '');
}

/** Non-null and with no default, so it cannot be left out. */
export function isRequired(reference: string): boolean {
  return reference.endsWith('!');
}

export function isNonNull(reference: string): boolean {
  return reference.endsWith('!') || reference.endsWith('!=');
}

export function isList(reference: string): boolean {
  return reference.startsWith('[');
}

export function listItemOf(reference: string): string {
  return reference.slice(1, reference.lastIndexOf(']'));
}

export function nullableOf(reference: string): string {
  return reference.replace(/!$/, '');
}

/** The type of a variable for an argument. An argument with a default can do without it, so it is then nullable. */
export function variableTypeOf(reference: string): string {
  return reference.replace(/!?=$/, '');
}

/** Whether a variable of the `stated` type may be passed where `reference` is expected. */
export function fits(stated: string, reference: string): boolean {
  if (isRequired(reference) && !isRequired(stated)) return false;
  const [given, expected] = [nullableOf(stated), nullableOf(variableTypeOf(reference))];
  return isList(given) && isList(expected) ? fits(listItemOf(given), listItemOf(expected)) : given === expected;
}

/** A type as a user wrote it, without its spaces. `undefined` if GraphQL's grammar has no such type. */
export function parseReference(text: string): string | undefined {
  const [, opening = '', name, closing = ''] = /^([\s[]*)([_A-Za-z]\w*)([\s\]!]*)$/.exec(text) ?? [];
  const [before, after] = [opening.replace(/\s/g, ''), closing.replace(/\s/g, '')];
  const isBalanced = after.replace(/!/g, '').length === before.length;
  return name && isBalanced && !after.includes('!!') ? before + name + after : undefined;
}
