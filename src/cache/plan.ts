import type { SelectionNode } from '../language/ast.js';
import { responseKey } from '../language/walk.js';
import { describe, type PreparedDocument, type Variables } from '../operation/document.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { argumentsKey } from './arguments-key.js';
import {
  collectFields,
  passesDirectives,
  selectionsIn,
  type Collecting,
  type FieldGroup,
  type Scoped,
} from './collect-fields.js';
import { parseSelections } from './parse-selections.js';
import { argumentValues, operationScope } from './variable-scope.js';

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

type Storage = Pick<PlannedField, 'key' | 'page' | 'joins'>;

type Selections = readonly Scoped<SelectionNode>[];

/** What stays the same throughout one operation with one set of variables. */
interface Planning extends Pick<Collecting, 'fragments' | 'isIncluded'> {
  readonly document: PreparedDocument;
  readonly rules: PlanRules;
}

/** `aliasOf` says under which response key a field's value is, if it was selected. */
export function identifier(
  { idFields, keys }: PlanRules,
  typename: string | undefined,
  aliasOf: (name: string) => string | undefined,
): Shape['identify'] {
  const own = typename && Object.hasOwn(keys, typename) ? keys[typename] : undefined;
  if (!typename || own === false) return () => undefined;
  const prefix = `${typename}:`;
  const names = [own ?? idFields].flat();
  const aliases = names.flatMap((name) => aliasOf(name) ?? []);

  const isComposite = own !== undefined && names.length > 1;
  if (isComposite) {
    return (data) => {
      const hasEveryPart = aliases.length === names.length && aliases.every((alias) => data[alias] != null);
      return hasEveryPart ? prefix + JSON.stringify(aliases.map((alias) => idText(data[alias]))) : undefined;
    };
  }
  return (data) => {
    for (const alias of aliases) if (data[alias] != null) return prefix + idText(data[alias]);
    return undefined;
  };
}

function idText(id: unknown): string {
  const isScalar = typeof id === 'string' || typeof id === 'number' || typeof id === 'bigint';
  return isScalar ? String(id) : canonicalKey(id);
}

/** With no variables `given`, `@include` and `@skip` leave nothing out. */
export function planOperation(document: PreparedDocument, given: Variables | undefined, rules: PlanRules): Shape {
  const { operation, fragments } = parseSelections(document);
  const planning: Planning = { document, rules, fragments, isIncluded: given ? passesDirectives : () => true };
  const selections = selectionsIn(operation.selectionSet, operationScope(operation, given ?? {}));
  // Every fragment at the root applies, whatever the schema calls its root type.
  return { ...planFields(planning, 'Query', fieldsOfAnyType(planning, selections)), foreign: [] };
}

/** Planning waits for data of a type, so fragments that multiply the possible fields cost only what a result has. */
function planSelections(planning: Planning, selections: Selections): Plan {
  const shapes = new Map<string | undefined, Shape>();
  return (typename) => {
    const known = shapes.get(typename);
    if (known) return known;
    const shape = planShape(planning, typename, selections);
    shapes.set(typename, shape);
    return shape;
  };
}

function planShape(planning: Planning, typename: string | undefined, selections: Selections): Shape {
  const groups = collectFields(selections, { ...planning, applies: (condition) => isA(planning, typename, condition) });
  const everyKey = [...fieldsOfAnyType(planning, selections).keys()];
  const foreign = everyKey.filter((alias) => !groups.has(alias) && alias !== '__typename');
  return { ...planFields(planning, typename, groups), foreign };
}

function fieldsOfAnyType(planning: Planning, selections: Selections): Map<string, FieldGroup> {
  return collectFields(selections, { ...planning, applies: () => true });
}

function isA({ rules, document }: Planning, typename: string | undefined, condition: string): boolean {
  if (condition === typename) return true;
  if (!typename) {
    throw new TypeError(
      `The cache needs __typename to tell whether an object is a ${condition} in ${describe(document)}. Select it, and include it in data that you write.`,
    );
  }
  if (!rules.possibleTypes) {
    throw new TypeError(
      `The cache needs possibleTypes to tell whether ${typename} is a ${condition} in ${describe(document)}. Give that option to NormalizedCache.`,
    );
  }
  return rules.possibleTypes[condition]?.includes(typename) ?? false;
}

function planFields(
  planning: Planning,
  typename: string | undefined,
  groups: Map<string, FieldGroup>,
): Omit<Shape, 'foreign'> {
  const fields = [...groups.values()].map((group) => planField(planning, typename, group));
  const aliasOf = (name: string): string | undefined => fields.find(({ key }) => key === name)?.alias;
  return { fields, identify: identifier(planning.rules, typename, aliasOf) };
}

function planField(planning: Planning, typename: string | undefined, group: FieldGroup): PlannedField {
  const [{ node: field, scope: fieldScope }] = group;
  const name = field.name.value;
  const args = argumentValues(field.arguments, fieldScope);
  const inside = group.flatMap(({ node, scope }) => (node.selectionSet ? selectionsIn(node.selectionSet, scope) : []));
  const plan = field.selectionSet ? planSelections(planning, inside) : undefined;

  const keyFor = (some: Variables): string => (plan ? LINK : '') + nameWithArguments(name, some);
  const isConnection = typename !== undefined && planning.rules.connections.includes(`${typename}.${name}`);
  const { key, page, joins }: Storage = isConnection ? connectionStorage(args, keyFor) : { key: keyFor(args) };
  return { alias: responseKey(field), name, key, plan, page, joins };
}

function nameWithArguments(name: string, args: Variables): string {
  const suffix = argumentsKey(args);
  // A field named like `constructor` keeps its braces, so that a plain object does not seem to have it.
  return suffix === '{}' && !(name in {}) ? name : name + suffix;
}

function connectionStorage(args: Variables, keyFor: (args: Variables) => string): Storage {
  const { first, last, after, before, ...filters } = args;
  // Listing a field under `connections` says that these arguments have Relay's types.
  const page = { first, last, after: cursorIn(after), before: cursorIn(before) } as PageArguments;
  // A list that grows from its start and one that grows from its end have different middles missing.
  const list = keyFor(last == null ? filters : { ...filters, last: true });
  const isFirstPage = page.after == null && page.before == null;
  return isFirstPage ? { key: list, page } : { key: keyFor(args), page, joins: list };
}

/** Servers take an empty cursor for none. */
function cursorIn(argument: unknown): unknown {
  return argument === '' ? undefined : argument;
}
