import type { Variables } from '../operation/document.js';
import {
  isLeftOut,
  matchMembers,
  withStatedType,
  type ExpectedMembers,
  type Given,
  type Input,
} from './check-input.js';
import { fail } from './faults.js';
import { checkName } from './names.js';
import { holdsPlaceholder, isTypedPartByPart, replacePlaceholders } from './nested-values.js';
import { valueOf, type OperationVariables } from './operation-variables.js';
import { isPlaceholder } from './placeholder.js';
import { typeNamed, type Schema } from './schema-model.js';
import { baseOf, isList, listItemOf } from './type-reference.js';
import { isTyped } from './typed.js';

/** Writes arguments as variables. A list or an input object that holds a placeholder is written out around it. */
export class ArgumentWriter {
  readonly #schema: Schema | undefined;
  readonly #variables: OperationVariables;
  readonly #placeholderValues: Variables | undefined;

  constructor(schema: Schema | undefined, variables: OperationVariables, placeholderValues?: Variables) {
    this.#schema = schema;
    this.#variables = variables;
    this.#placeholderValues = placeholderValues;
  }

  /** Each as `name:value`. With neither a schema nor `members`, any name will do. */
  write(given: Variables, expected: ExpectedMembers): string[] {
    const values = this.#placeholderValues;
    const filled = values ? (replacePlaceholders(given, ({ name }) => valueOf(values, name)) as Variables) : given;
    return [...this.#match(filled, expected)].map(([name, member]) => `${name}:${this.#writeValue(member)}`);
  }

  #match(given: Variables, expected: ExpectedMembers): Map<string, Given> {
    if (this.#schema !== undefined || expected.members !== undefined) return matchMembers(given, expected);
    const members = new Map<string, Given>();
    for (const [name, value] of Object.entries(given)) {
      if (isLeftOut(value)) continue;
      const path = `${expected.path}.${name}`;
      checkName(name, path, `this cannot be the name of an ${expected.what}.`);
      members.set(name, { value, path });
    }
    return members;
  }

  #writeValue(given: Given): string {
    const { value, reference, path } = given;
    const isToBeFilled = holdsPlaceholder(value, path);
    if (isTyped(value)) return this.#writeValue(withStatedType(value, given));
    if (reference === undefined) return isTypedPartByPart(value) ? this.#writeTypedParts(given) : failAsUntyped(given);

    const input = { value, reference, path };
    if (isPlaceholder(value)) return `$${this.#variables.declarePlaceholder(value.name, input)}`;
    if (!isToBeFilled) return `$${this.#variables.declareValue(input)}`;
    if (this.#schema) return this.#writeAround(this.#schema, input);
    return isTypedPartByPart(value) ? this.#writeTypedParts(given) : `$${this.#variables.declareTemplate(input)}`;
  }

  #writeTypedParts({ value, path }: Given): string {
    if (Array.isArray(value)) return this.#writeList(value, { path });
    return this.#writeObject(this.#match(value as Variables, { members: undefined, path, what: 'input field' }));
  }

  #writeAround(schema: Schema, { value, reference, path }: Input): string {
    if (isList(reference)) {
      const item = { reference: listItemOf(reference), path };
      return Array.isArray(value) ? this.#writeList(value, item) : this.#writeValue({ ...item, value });
    }
    const name = baseOf(reference);
    const { kind, members } = typeNamed(schema, name, path);
    if (kind === 'scalar') {
      fail(path, `a variable cannot be part of a ${name}, whose parts have no types. Use it for the whole value.`);
    }
    if (kind !== 'input' || Array.isArray(value)) fail(path, `this is no ${name}.`);
    return this.#writeObject(matchMembers(value as Variables, { members, path, what: `field of ${name}` }));
  }

  #writeList(items: unknown[], { reference, path }: Omit<Given, 'value'>): string {
    const written = Array.from(items, (value, index) =>
      this.#writeValue({ value, reference, path: `${path}.${index}` }),
    );
    return `[${written.join(',')}]`;
  }

  #writeObject(fields: Map<string, Given>): string {
    return `{${[...fields].map(([name, field]) => `${name}:${this.#writeValue(field)}`).join(',')}}`;
  }
}

/** The message shows the fix, but never the value. */
function failAsUntyped({ value, path }: Given): never {
  const example = isPlaceholder(value)
    ? `typed('ID!', variable('${value.name}'))`
    : `typed('${likelyTypeOf(value)}', value)`;
  return fail(
    path,
    `this argument has no type, and the builder has no schema to find it in. State the one that the server declares, such as ${example}.`,
  );
}

function likelyTypeOf(value: unknown): string {
  if (Array.isArray(value)) return `[${likelyTypeOf(value[0])}]`;
  if (typeof value === 'number') return Number.isInteger(value) ? 'Int!' : 'Float!';
  if (typeof value === 'boolean') return 'Boolean!';
  return typeof value === 'object' && value !== null ? 'SomeInput!' : 'String!';
}
