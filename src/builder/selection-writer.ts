import type { ArgumentWriter } from './argument-writer.js';
import { DirectiveWriter, inParentheses } from './directive-writer.js';
import { checkDepth, fail, failAsUnknown, lookUp } from './faults.js';
import { checkName } from './names.js';
import type { Member } from './read-sdl.js';
import { canBeBoth, findType, isLeafType, typeNamed, type Schema, type TypeName } from './schema-model.js';
import {
  branchesOf,
  fieldsOf,
  hasDirectives,
  hasFunctions,
  isKeyword,
  KEYWORDS,
  markerOf,
  partsOf,
  selectsFields,
  spreadsOf,
  type Field,
  type Selection,
} from './selection.js';
import { baseOf } from './type-reference.js';

const MAX_SELECTION_DEPTH = 100;

/** Where a selection stands. */
interface Position {
  readonly type: TypeName;
  readonly path: string;
  readonly isRoot?: boolean;
}

/** For a part of a selection set, from which the field's own keywords have been taken. */
function checkKeywords(part: Selection, path: string): void {
  if (part.$field || part.$args) fail(path, '$field and $args go on fields.');
  for (const key of Object.keys(part).filter(isKeyword)) {
    if (!KEYWORDS.includes(key)) failAsUnknown(key, KEYWORDS, { path: `${path}.${key}`, what: 'key' });
  }
}

/** Checks selections, against the schema if there is one, and writes them as GraphQL. */
export class SelectionWriter {
  readonly #schema: Schema | undefined;
  readonly #arguments: ArgumentWriter;
  readonly #directives: DirectiveWriter;

  constructor(schema: Schema | undefined, argumentWriter: ArgumentWriter) {
    this.#schema = schema;
    this.#arguments = argumentWriter;
    this.#directives = new DirectiveWriter(schema, argumentWriter);
  }

  writeRoot(type: string, selection: Selection, path: string): string {
    if (hasDirectives(selection)) fail(path, '$directives go on fields and fragments, not on an operation.');
    return this.#writeSet(selection, { type, path, isRoot: true });
  }

  /** The braces and all that is in them. */
  #writeSet(selection: Selection, position: Position): string {
    const items = this.#writeItems(selection, position);
    if (items.length === 0) fail(position.path, `select some fields${position.type ? ` of ${position.type}` : ''}.`);
    return `{${items.join(' ')}}`;
  }

  #writeItems(selection: Selection, position: Position): string[] {
    const { type, path } = position;
    checkDepth(path, MAX_SELECTION_DEPTH);
    if (this.#schema && type) typeNamed(this.#schema, type, path);
    const scope = { schema: this.#schema, type };
    const parts = partsOf(scope, selection, () => false);
    // A set, because several parts may select the same thing.
    const items = new Set<string>();
    for (const field of fieldsOf(scope, parts)) items.add(this.#writeField(type, field, `${path}.${field.key}`));
    for (const part of parts) {
      checkKeywords(part, path);
      for (const spread of spreadsOf(part).filter(hasDirectives)) {
        items.add(`...${this.#writeFragment(spread, position)}`);
      }
      for (const [condition, branch] of branchesOf(part)) items.add(this.#writeBranch(condition, branch, position));
    }
    return [...items];
  }

  #writeFragment(fragment: Selection, position: Position): string {
    const directives = this.#directives.write(fragment.$directives, 'fragment', position.path);
    return directives + this.#writeSet(fragment, position);
  }

  #writeBranch(condition: string, branch: Selection, position: Position): string {
    const { type, isRoot } = position;
    const path = `${position.path}.$on`;
    if (this.#schema && type) {
      typeNamed(this.#schema, condition, path);
      if (!canBeBoth(this.#schema, type, condition)) fail(path, `a ${type} is never a ${condition}.`);
    }
    checkName(condition, path, `"${condition}" cannot be the name of a type.`);
    // Written first, so that a circular branch is refused before it is searched.
    const text = `...on ${condition}${this.#writeFragment(branch, { ...position, type: condition })}`;
    const needsMarker = !this.#schema && !isRoot && hasFunctions(branch);
    return needsMarker ? `${text} ...on ${condition}{${markerOf(condition)}:__typename}` : text;
  }

  #writeField(parent: TypeName, { key, selection }: Field, path: string): string {
    checkName(key, path, 'this key cannot be an alias.');
    if (typeof selection !== 'object') {
      fail(path, `a ${typeof selection} selects nothing. Write true, or an object of fields. Arguments go in $args.`);
    }
    const { $field: name = key, $args, $directives, ...subselection } = selection;
    const definition = this.#fieldDefinition(parent, name, path);
    const expected = { members: definition?.args, path: `${path}.$args`, what: 'argument' };
    return [
      key === name ? name : `${key}:${name}`,
      inParentheses(this.#arguments.write($args ?? {}, expected)),
      this.#directives.write($directives, 'field', path),
      this.#writeSubselection(subselection, { type: definition ? baseOf(definition.type) : undefined, path }),
    ].join('');
  }

  /** Empty for a scalar or an enum. */
  #writeSubselection(selection: Selection, position: Position): string {
    const isLeaf = this.#schema ? isLeafType(this.#schema, position.type) : !selectsFields(selection);
    if (!isLeaf) return this.#writeSet(selection, position);
    // It finds what is wrong with it, such as a field.
    this.#writeItems(selection, position);
    return '';
  }

  #fieldDefinition(parent: TypeName, name: string, path: string): Member | undefined {
    const schema = this.#schema;
    if (!schema || !parent) {
      checkName(name, `${path}.$field`, 'this cannot be the name of a field.');
      return undefined;
    }
    if (name === '__typename') return { type: 'String' };
    if (isLeafType(schema, parent)) fail(path, `there is no such field: ${parent} has none. Select it with true.`);
    return lookUp(findType(schema, parent)?.members, name, { path, what: `field on ${parent}` });
  }
}
