import type { Variables } from '../operation/document.js';
import { matchMembers } from './check-input.js';
import { checkDepth, fail, failAsUnknown, lookUp } from './faults.js';
import type { OperationVariables } from './operation-variables.js';
import { isPlaceholder } from './placeholder.js';
import type { Member, Members, Types } from './read-sdl.js';
import { canBeBoth, isLeafType, typeNamed } from './schema-model.js';
import { fieldsOf, isKeyword, KEYWORDS, partsOf, type Field, type Selection } from './selection.js';
import { baseOf } from './type-reference.js';

const MAX_SELECTION_DEPTH = 100;

export const NAME_ADVICE = 'Use letters, digits and underscores, with no digit first, and not __proto__.';

export function isUsableName(name: string): boolean {
  return /^(?!__proto__$)[_a-z]\w*$/i.test(name);
}

/** For a part of a selection set, from which the field's own keywords have been taken. */
function checkKeywords(part: Selection, path: string): void {
  if (part.$field || part.$args || part.$directives) fail(path, '$field, $args and $directives go on fields.');
  for (const key of Object.keys(part).filter(isKeyword)) {
    if (!KEYWORDS.includes(key)) failAsUnknown(key, KEYWORDS, { path: `${path}.${key}`, what: 'key' });
  }
}

/** Checks selections against the schema, and writes them as GraphQL. */
export class SelectionWriter {
  readonly #types: Types;
  readonly #variables: OperationVariables;
  readonly #placeholderValues: Variables | undefined;

  constructor(types: Types, variables: OperationVariables, placeholderValues?: Variables) {
    this.#types = types;
    this.#variables = variables;
    this.#placeholderValues = placeholderValues;
  }

  /** The braces and all that is in them. Empty for a scalar or an enum. */
  writeSet(type: string, selection: Selection, path: string): string {
    checkDepth(path, MAX_SELECTION_DEPTH);
    typeNamed(this.#types, type, path);
    const parts = partsOf(this.#types, type, selection);
    // A set, because several parts may select the same thing.
    const items = new Set<string>();
    for (const field of fieldsOf(this.#types, type, parts)) {
      items.add(this.#writeField(type, field, `${path}.${field.key}`));
    }
    for (const part of parts) {
      checkKeywords(part, path);
      for (const [condition, branch] of Object.entries(part.$on ?? {})) {
        this.#checkCondition(type, condition, `${path}.$on`);
        items.add(`...on ${condition}${this.writeSet(condition, branch, path)}`);
      }
    }
    if (isLeafType(this.#types, type)) return '';
    if (items.size === 0) fail(path, `select some fields of ${type}.`);
    return `{${[...items].join(' ')}}`;
  }

  #checkCondition(type: string, condition: string, path: string): void {
    typeNamed(this.#types, condition, path);
    if (!canBeBoth(this.#types, type, condition)) fail(path, `a ${type} is never a ${condition}.`);
  }

  #writeField(parent: string, { key, selection }: Field, path: string): string {
    if (!isUsableName(key)) fail(path, `this key cannot be an alias. ${NAME_ADVICE}`);
    if (typeof selection !== 'object') {
      fail(path, `a ${typeof selection} selects nothing. Write true, or an object of fields. Arguments go in $args.`);
    }
    const { $field: name = key, $args, $directives = {}, ...subselection } = selection;
    const { type, args } = this.#fieldDefinition(parent, name, path);
    return [
      key === name ? name : `${key}:${name}`,
      this.#writeArguments(args, $args ?? {}, `${path}.$args`),
      this.#writeDirectives($directives, path),
      this.writeSet(baseOf(type), subselection, path),
    ].join('');
  }

  #fieldDefinition(parent: string, name: string, path: string): Member {
    if (name === '__typename') return { type: 'String' };
    if (isLeafType(this.#types, parent)) fail(path, `there is no such field: ${parent} has none. Select it with true.`);
    return lookUp(this.#types.get(parent)?.members, name, { path, what: `field on ${parent}` });
  }

  #writeDirectives(directives: NonNullable<Selection['$directives']>, fieldPath: string): string {
    let text = '';
    for (const [name, given] of Object.entries(directives)) {
      if (!given) continue;
      const path = `${fieldPath}.@${name}`;
      const { members } = lookUp(this.#types, `@${name}`, { path, what: 'directive' });
      text += `@${name}${this.#writeArguments(members, given === true ? {} : given, path)}`;
    }
    return text;
  }

  #writeArguments(members: Members | undefined, given: Variables, path: string): string {
    const inputs = matchMembers(this.#fillPlaceholders(given), { members, path, what: 'argument' });
    const written = [...inputs].map(([name, input]) => `${name}:$${this.#variables.declare(input)}`);
    return written.length > 0 ? `(${written.join(',')})` : '';
  }

  #fillPlaceholders(given: Variables): Variables {
    const values = this.#placeholderValues;
    if (!values) return given;
    return Object.fromEntries(
      Object.entries(given).map(([name, value]) => [name, isPlaceholder(value) ? values[value.name] : value]),
    );
  }
}
