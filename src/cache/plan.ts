import { canonicalKey } from '../operation/canonical-key.js';
import { describe, type PreparedDocument, type Variables } from '../operation/document.js';
import { parseSelections, type Selection } from './parse-selections.js';

/** A stored key that begins with this holds links to objects. Any other holds a scalar, even if that is an object. */
export const LINK = '>';

export interface PlanRules {
  readonly idFields: readonly string[];
  readonly keys: Readonly<Record<string, string | readonly string[] | false>>;
  readonly possibleTypes?: Readonly<Record<string, readonly string[]>>;
  readonly connections: readonly string[];
}

export interface PageArguments {
  readonly first?: number;
  readonly last?: number;
  readonly after?: string;
  readonly before?: string;
}

export interface PlannedField {
  readonly alias: string;
  readonly name: string;
  /** The field's name and arguments, under which it is stored. */
  readonly key: string;
  readonly plan?: Plan;
  /** Present for a connection whose pages are merged. */
  readonly page?: PageArguments;
}

/** One selection for one concrete type, with fragments, directives and arguments all worked out. */
export interface Shape {
  readonly fields: readonly PlannedField[];
  /** The entity's key, if this data has one. */
  readonly identify: (data: Variables) => string | undefined;
}

/** Gives a selection's shape for a type, working each out once. */
export type Plan = (typename: string | undefined) => Shape;

/** `aliasOf` says under which response key a field's value is, if it was selected. */
export function identifier(
  { idFields, keys }: PlanRules,
  typename: string | undefined,
  aliasOf: (name: string) => string | undefined,
): Shape['identify'] {
  const own = typename && Object.hasOwn(keys, typename) ? keys[typename] : undefined;
  if (!typename || own === false) return () => undefined;
  const prefix = `${typename}:`;
  const aliases = [own ?? idFields].flat().map((name) => aliasOf(name) ?? '');
  const text = (id: unknown): string => (typeof id === 'object' ? canonicalKey(id) : (id as number).toString());

  if (own && aliases[1] !== undefined) {
    return (data) =>
      aliases.every((alias) => data[alias] != null)
        ? prefix + JSON.stringify(aliases.map((alias) => text(data[alias])))
        : undefined;
  }
  return (data) => {
    for (const alias of aliases) if (data[alias] != null) return prefix + text(data[alias]);
    return undefined;
  };
}

export function planOperation(document: PreparedDocument, given: Variables, rules: PlanRules): Shape {
  const { selections, fragments, defaults } = parseSelections(document);
  const variables = { ...defaults };
  for (const [name, value] of Object.entries(given)) if (value !== undefined) variables[name] = value;

  function matches(condition: string, typename: string | undefined): boolean {
    if (condition === typename) return true;
    if (!typename || !rules.possibleTypes) {
      throw new TypeError(
        `The cache needs ${typename ? 'possibleTypes' : '__typename'} to tell whether ${typename ?? 'an object'} is a ${condition} in ${describe(document)}.`,
      );
    }
    return !!rules.possibleTypes[condition]?.includes(typename);
  }

  function planField(typename: string | undefined, alias: string, nodes: Selection[]): PlannedField {
    const [node] = nodes as [Selection];
    const name = node.name as string;
    let args = node.args?.(variables) ?? {};
    let page: PageArguments | undefined;
    if (rules.connections.includes(`${typename as string}.${name}`)) {
      const { first, last, after, before, ...filters } = args;
      page = { first, last, after, before } as PageArguments;
      // A list that grows from its start and one that grows from its end have different middles missing.
      args = last == null ? filters : { ...filters, last: true };
    }
    const suffix = canonicalKey(args);
    // A field named like `constructor` keeps its braces, so that a plain object does not seem to have it.
    const key = suffix === '{}' && !(name in {}) ? name : name + suffix;
    const inner = node.selections && nodes.flatMap((one) => one.selections ?? []);
    return { alias, name, key: inner ? LINK + key : key, plan: inner && plan(inner), page };
  }

  function shape(own: Selection[], typename: string | undefined, isRoot?: boolean): Shape {
    const groups = new Map<string, Selection[]>();
    const spread = new Set<Selection>();
    const collect = (node: Selection | undefined): void => {
      if (!node || spread.has(node) || !node.conditions.every((holds) => holds(variables))) return;
      spread.add(node);
      if (node.alias) groups.set(node.alias, [...(groups.get(node.alias) ?? []), node]);
      else if (node.name) collect(fragments.get(node.name));
      else if (isRoot || !node.typeCondition || matches(node.typeCondition, typename))
        node.selections?.forEach(collect);
    };
    own.forEach(collect);
    const fields = [...groups].map(([alias, nodes]) => planField(typename, alias, nodes));
    return { fields, identify: identifier(rules, typename, (name) => fields.find(({ key }) => key === name)?.alias) };
  }

  function plan(own: Selection[]): Plan {
    const shapes = new Map<string | undefined, Shape>();
    return (typename) => shapes.get(typename) ?? (shapes.set(typename, shape(own, typename)).get(typename) as Shape);
  }

  return shape(selections, 'Query', true);
}
