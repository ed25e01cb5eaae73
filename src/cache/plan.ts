import { canonicalKey } from '../runtime/canonical-key.js';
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
  /** For a later page, which is also stored alone: the key of the list that it joins. */
  readonly joins?: string;
}

/** One selection for one concrete type, with fragments, directives and arguments all worked out. */
export interface Shape {
  readonly fields: readonly PlannedField[];
  /** Response keys that only the fragments on other types select. */
  readonly foreign: readonly string[];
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

/** With no variables `given`, `@include` and `@skip` leave nothing out. */
export function planOperation(document: PreparedDocument, given: Variables | undefined, rules: PlanRules): Shape {
  const { selections, fragments, defaults } = parseSelections(document);
  const variables = { ...defaults };
  for (const [name, value] of Object.entries(given ?? {})) if (value !== undefined) variables[name] = value;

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
    const args = node.args?.(variables) ?? {};
    const inner = node.selections && nodes.flatMap((one) => one.selections ?? []);
    const keyFor = (own: Variables): string => {
      const suffix = canonicalKey(own);
      // A field named like `constructor` keeps its braces, so that a plain object does not seem to have it.
      return (inner ? LINK : '') + (suffix === '{}' && !(name in {}) ? name : name + suffix);
    };
    let key = keyFor(args);
    let page: PageArguments | undefined;
    let joins: string | undefined;
    if (rules.connections.includes(`${typename as string}.${name}`)) {
      const { first, last, after, before, ...filters } = args;
      page = { first, last, after, before } as PageArguments;
      // A list that grows from its start and one that grows from its end have different middles missing.
      const list = keyFor(last == null ? filters : { ...filters, last: true });
      if ((after ?? before) == null) key = list;
      else joins = list;
    }
    return { alias, name, key, plan: inner && plan(inner), page, joins };
  }

  /** The fields by response key. `anyType` takes every fragment, whatever its type. */
  function group(own: Selection[], typename: string | undefined, anyType?: boolean): Map<string, Selection[]> {
    const groups = new Map<string, Selection[]>();
    const spread = new Set<Selection>();
    const collect = (node: Selection | undefined): void => {
      if (!node || spread.has(node) || (given && !node.conditions.every((holds) => holds(variables)))) return;
      spread.add(node);
      if (node.alias) groups.set(node.alias, [...(groups.get(node.alias) ?? []), node]);
      else if (node.name) collect(fragments.get(node.name));
      else if (anyType || !node.typeCondition || matches(node.typeCondition, typename))
        node.selections?.forEach(collect);
    };
    own.forEach(collect);
    return groups;
  }

  function shape(own: Selection[], typename: string | undefined, isRoot?: boolean): Shape {
    const groups = group(own, typename, isRoot);
    const fields = [...groups].map(([alias, nodes]) => planField(typename, alias, nodes));
    return {
      fields,
      foreign: [...group(own, typename, true).keys()].filter((alias) => !groups.has(alias) && alias !== '__typename'),
      identify: identifier(rules, typename, (name) => fields.find(({ key }) => key === name)?.alias),
    };
  }

  function plan(own: Selection[]): Plan {
    const shapes = new Map<string | undefined, Shape>();
    return (typename) => shapes.get(typename) ?? (shapes.set(typename, shape(own, typename)).get(typename) as Shape);
  }

  return shape(selections, 'Query', true);
}
