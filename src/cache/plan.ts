import { describe, type PreparedDocument, type Variables } from '../operation/document.js';
import { argumentsKey } from './arguments-key.js';
import {
  collectFields,
  groupFields,
  passesDirectives,
  selectionsIn,
  selectionsInside,
  type CollectedField,
  type Collecting,
  type FieldGroup,
  type Selections,
} from './collect-fields.js';
import { ROOT } from './entity-store.js';
import { pathToField } from './failed-paths.js';
import { identifier, lookUp, type Identify, type IdentityRules, type Lookup } from './identity.js';
import { parseSelections } from './parse-selections.js';
import { LINK, versionsKey } from './stored-keys.js';
import { clashes, type Sample, type TypeMatches } from './type-matches.js';
import { argumentValues, operationScope } from './variable-scope.js';

export interface PlanRules extends IdentityRules {
  readonly possibleTypes?: Readonly<Record<string, readonly string[]>>;
  /** Asked when there are no `possibleTypes`. */
  readonly typeMatches: TypeMatches;
  readonly connections: readonly string[];
  readonly lookups: Readonly<Record<string, Lookup>>;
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
  /** Its place in the operation. */
  readonly path: string;
  /** The field's name and arguments, under which it is stored. */
  readonly key: string;
  readonly versionsKey: string;
  readonly plan?: Plan;
  /** Present for a connection whose pages are merged. */
  readonly page?: PageArguments;
  /** For a later page, which is also stored alone: the key of the list that it joins. */
  readonly joins?: string;
  /** The key of the entity that answers for it while it has not been fetched itself. */
  readonly lookup?: string;
}

/** One selection for one concrete type, with fragments, directives and arguments all worked out. */
export interface Shape {
  readonly fields: readonly PlannedField[];
  /** Response keys that `possibleTypes` says only the fragments on other types select. */
  readonly foreign: readonly string[];
  readonly identify: Identify;
  /** Some of the fields are from fragments that may not apply, so it cannot be read. */
  readonly isUncertain: boolean;
  /** Present if data can show which of its fragments apply. The plan may then give another shape. */
  readonly learnFrom?: (sample: Sample) => void;
}

/** Gives a selection's shape for a type, working each out once. */
export type Plan = (typename: string | undefined) => Shape;

type Storage = Pick<PlannedField, 'key' | 'page' | 'joins'>;

/** One place in one operation with one set of variables. */
interface Planning extends Pick<Collecting, 'fragments' | 'isIncluded'> {
  readonly document: PreparedDocument;
  readonly rules: PlanRules;
  readonly path: string;
}

/** With no variables `given`, `@include` and `@skip` leave nothing out. */
export function planOperation(document: PreparedDocument, given: Variables | undefined, rules: PlanRules): Plan {
  const { operation, fragments } = parseSelections(document);
  const isIncluded = given ? passesDirectives : () => true;
  const planning: Planning = { document, rules, fragments, isIncluded, path: '' };
  const selections = selectionsIn(operation.selectionSet, operationScope(operation, given ?? {}));
  // Every fragment at the root applies, whatever the schema calls its root type.
  const shape = planFields(planning, ROOT, fieldsOfAnyType(planning, selections));
  return () => shape;
}

/** For a document from `fragmentDocument`. The fragment's own type is taken to be that of the entity. */
export function planFragment(document: PreparedDocument, given: Variables, rules: PlanRules): Plan {
  const { operation, fragments } = parseSelections(document);
  const fragment = fragments.get(document.name ?? '');
  const scope = operationScope(fragment ?? operation, given);
  const selections = [operation, fragment].flatMap((part) => (part ? selectionsIn(part.selectionSet, scope) : []));
  return planSelections({ document, rules, fragments, isIncluded: passesDirectives, path: '' }, selections);
}

/** Planning waits for data of a type, so fragments that multiply the possible fields cost only what a result has. */
function planSelections(planning: Planning, selections: Selections): Plan {
  const { typeMatches } = planning.rules;
  const shapes = new Map<string | undefined, Shape>();
  let { revision } = typeMatches;
  return (typename) => {
    if (revision !== typeMatches.revision) {
      shapes.clear();
      revision = typeMatches.revision;
    }
    const known = shapes.get(typename);
    if (known) return known;
    const shape = planShape(planning, typename, selections);
    shapes.set(typename, shape);
    return shape;
  };
}

function planShape(planning: Planning, typename: string | undefined, selections: Selections): Shape {
  const fields = collectFields(selections, { ...planning, applies: (condition) => isA(planning, typename, condition) });
  if (typename && fields.some(({ assumes }) => assumes !== '')) return planOpenShape(planning, typename, fields);

  const aliases = new Set(['__typename', ...fields.map(({ alias }) => alias)]);
  const everyAlias = new Set(fieldsOfAnyType(planning, selections).map(({ alias }) => alias));
  const foreign = [...everyAlias].filter((alias) => !aliases.has(alias));
  return { ...planFields(planning, typename, fields), foreign };
}

/** A fragment counts as applying until data shows that it does not. */
function planOpenShape(planning: Planning, typename: string, fields: readonly CollectedField[]): Shape {
  const { typeMatches } = planning.rules;
  const sure = fields.filter((field) => typeMatches.applies(typename, field));
  const sureByAlias = groupFields(sure, 'alias');
  const possible = fields.filter(
    (field) => typeMatches.applies(typename, field) ?? !clashes(field, sureByAlias.get(field.alias)),
  );
  return {
    ...planFields(planning, typename, possible),
    isUncertain: possible.some(({ alias }) => !sureByAlias.has(alias)),
    learnFrom: (sample) => typeMatches.learn({ typename, fields, collecting: planning }, sample),
  };
}

function fieldsOfAnyType(planning: Planning, selections: Selections): CollectedField[] {
  return collectFields(selections, { ...planning, applies: () => true });
}

function isA({ rules, document }: Planning, typename: string | undefined, condition: string): boolean | 'unknown' {
  if (condition === typename) return true;
  if (!typename) {
    throw new TypeError(
      `The cache needs __typename to tell whether an object is a ${condition} in ${describe(document)}. Select it, and include it in data that you write.`,
    );
  }
  if (!rules.possibleTypes) return 'unknown';
  return rules.possibleTypes[condition]?.includes(typename) ?? false;
}

function planFields(planning: Planning, typename: string | undefined, collected: readonly CollectedField[]): Shape {
  const parent = typename === planning.rules.queryType ? ROOT : typename;
  const fields = [...groupFields(collected, 'alias').values()].map((group) => planField(planning, parent, group));
  const aliasOf = (name: string): string | undefined => fields.find(({ key }) => key === name)?.alias;
  const identify = identifier(planning.rules, typename, aliasOf);
  return { fields, identify, foreign: [], isUncertain: false, learnFrom: undefined };
}

function planField(planning: Planning, parent: string | undefined, group: FieldGroup): PlannedField {
  const { rules } = planning;
  const [{ node, scope, alias }] = group;
  const name = node.name.value;
  const path = pathToField(planning.path, alias);
  const args = argumentValues(node.arguments, scope);
  const plan = node.selectionSet ? planSelections({ ...planning, path }, selectionsInside(group)) : undefined;

  const coordinate = `${parent ?? ''}.${name}`;
  const keyFor = (some: Variables): string => (plan ? LINK : '') + nameWithArguments(name, some);
  const isConnection = rules.connections.includes(coordinate);
  const { key, page, joins }: Storage = isConnection ? connectionStorage(args, keyFor) : { key: keyFor(args) };
  const rule = plan ? rules.lookups[coordinate] : undefined;
  const lookup = rule ? lookUp(rules, rule, args) : undefined;
  return { alias, name, path, key, versionsKey: versionsKey(key), plan, page, joins, lookup };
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
