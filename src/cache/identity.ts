import type { Variables } from '../operation/document.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { guard } from '../runtime/guard.js';
import { ROOT } from './entity-store.js';

/** The type of the entity that a field gives by its id, or a function from the field's arguments to the entity. */
export type Lookup = string | ((args: Variables) => string | object | undefined);

export interface IdentityRules {
  readonly idFields: readonly string[];
  readonly keys: Readonly<Record<string, string | readonly string[] | false>>;
  readonly queryType: string;
}

/** The entity's key, if this data has one. */
export type Identify = (data: Variables) => string | undefined;

function ownKeys({ keys }: IdentityRules, typename: string): IdentityRules['keys'][string] | undefined {
  return Object.hasOwn(keys, typename) ? keys[typename] : undefined;
}

export function idFieldsOf(rules: IdentityRules, typename: string): readonly string[] {
  const own = ownKeys(rules, typename);
  if (own !== undefined) return own === false ? [] : [own].flat();
  // It is part of every key already. As an id it would make one entity of all the objects of a type.
  return rules.idFields.filter((name) => name !== '__typename');
}

/** `aliasOf` says under which response key a field's value is, if it was selected. */
export function identifier(
  rules: IdentityRules,
  typename: string | undefined,
  aliasOf: (name: string) => string | undefined,
): Identify {
  if (!typename) return () => undefined;
  const hasOwnKeys = ownKeys(rules, typename) !== undefined;
  if (typename === rules.queryType && !hasOwnKeys) return () => ROOT;
  const prefix = `${typename}:`;
  const names = idFieldsOf(rules, typename);
  const aliases = names.flatMap((name) => aliasOf(name) ?? []);

  const isComposite = hasOwnKeys && names.length > 1;
  if (isComposite) {
    return (data) => {
      const hasEveryPart = aliases.length === names.length && aliases.every((alias) => data[alias] != null);
      return hasEveryPart ? prefix + JSON.stringify(aliases.map((alias) => idText(data[alias]))) : undefined;
    };
  }
  return (data) => {
    for (const alias of aliases) {
      const id = data[alias];
      if (id != null) return joinFlat(prefix, idText(id));
    }
    return undefined;
  };
}

/** The key of an object whose fields go by their own names. */
export function identify(rules: IdentityRules, object: object): string | undefined {
  const data = object as Variables;
  return identifier(rules, data.__typename as string | undefined, (name) => name)(data);
}

/** The key of the entity that a field with these arguments would give. */
export function lookUp(rules: IdentityRules, lookup: Lookup, args: Variables): string | undefined {
  if (typeof lookup === 'function') {
    const entity = guard('A function in lookups', () => lookup(args));
    return typeof entity === 'object' && entity !== null ? identify(rules, entity) : (entity ?? undefined);
  }
  // Any other argument, such as a language or a version, may change the answer.
  const idFields = idFieldsOf(rules, lookup);
  const hasOnlyIds = Object.keys(args).every((name) => args[name] === undefined || idFields.includes(name));
  return hasOnlyIds ? identify(rules, { ...args, __typename: lookup }) : undefined;
}

/** V8 keeps a long `a + b` as a pair of pointers, which a `Map` has to follow at each comparison. `join` copies. */
function joinFlat(prefix: string, id: string): string {
  return [prefix, id].join('');
}

function idText(id: unknown): string {
  if (typeof id === 'string') return id;
  return typeof id === 'number' || typeof id === 'bigint' ? String(id) : canonicalKey(id);
}
