import type { Variables } from '../operation/document.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { checkFields, checkInput, type Input } from './check-input.js';
import { fail } from './faults.js';
import { outlineOf, replacePlaceholders } from './nested-values.js';
import type { Members } from './read-sdl.js';
import type { Schema } from './schema-model.js';
import { isRequired, nullableOf, variableTypeOf } from './type-reference.js';

/** The variables of an operation that is being written. Every argument gets one, so no value is ever in the text. */
export class OperationVariables {
  /** The values that the selection itself gives, under made-up names: `_0`, `_1` and so on. */
  readonly values: Variables = {};
  readonly #schema: Schema | undefined;
  /** The variables that the caller gives, from `variable()`, and that the text names. */
  readonly #placeholders: Members = new Map();
  /** Values with placeholders inside them, which each call fills in. They have made-up names too. */
  readonly #templates = new Map<string, Input>();
  readonly #namesInTemplates = new Set<string>();
  readonly #typeByName = new Map<string, string>();
  /** What each made-up name so far stands for, by the path of its argument. */
  readonly #madeUpByPath = new Map<string, { name: string; type: string; content: unknown }[]>();

  constructor(schema: Schema | undefined) {
    this.#schema = schema;
  }

  /** Each as it stands in the operation's head, such as `$id:ID!`. */
  definitions(): string[] {
    return [...this.#typeByName].map(([name, type]) => `$${name}:${type}`);
  }

  declarePlaceholder(name: string, { reference, path }: Input): string {
    const wanted = variableTypeOf(reference);
    const earlier = this.#typeByName.get(name) ?? wanted;
    if (nullableOf(earlier) !== nullableOf(wanted)) {
      fail(path, `the variable ${name} cannot be both ${earlier} and ${wanted}. Give one of the two another name.`);
    }
    // It is required if any of its uses requires it.
    const type = isRequired(earlier) ? earlier : wanted;
    this.#typeByName.set(name, type);
    this.#placeholders.set(name, { type });
    return name;
  }

  declareValue(input: Input): string {
    const value = checkInput(this.#schema, input);
    const name = this.#nameFor(input, { value });
    this.values[name] = value;
    return name;
  }

  /** For a value whose parts cannot each have a variable, because only the type of the whole is known. */
  declareTemplate(input: Input): string {
    const outline = outlineOf(input.value, (name) => this.#namesInTemplates.add(name));
    const name = this.#nameFor(input, { outline });
    this.#templates.set(name, input);
    return name;
  }

  /** Checks a call's variables, and gives those that the text names, in wire form. */
  encode(given: Variables): Variables {
    const isOnlyInTemplates = (name: string): boolean =>
      this.#namesInTemplates.has(name) && !this.#placeholders.has(name);
    const inText = Object.fromEntries(Object.entries(given).filter(([name]) => !isOnlyInTemplates(name)));
    const expected = { members: this.#placeholders, path: 'variables', what: 'variable' };
    const variables = checkFields(this.#schema, inText, expected);
    for (const [name, input] of this.#templates) {
      const value = replacePlaceholders(input.value, (placeholder, reference) => {
        const path = `variables.${placeholder.name}`;
        const filling = valueOf(given, placeholder.name);
        if (reference === undefined) return filling;
        if (filling !== undefined) return checkInput(this.#schema, { value: filling, reference, path });
        return isRequired(reference) ? fail(path, 'this variable is required.') : undefined;
      });
      variables[name] = checkInput(this.#schema, { ...input, value });
    }
    return variables;
  }

  /** Two fragments may select one field, and a server merges them only if they use the same variable. */
  #nameFor({ reference, path }: Input, content: unknown): string {
    const type = variableTypeOf(reference);
    const madeUpHere = this.#madeUpByPath.get(path) ?? [];
    const same = madeUpHere.find((one) => one.type === type && canonicalKey(one.content) === canonicalKey(content));
    if (same) return same.name;
    const name = `_${this.#typeByName.size}`;
    this.#madeUpByPath.set(path, [...madeUpHere, { name, type, content }]);
    this.#typeByName.set(name, type);
    return name;
  }
}

/** Not an inherited member, for a variable that is named `toString` and left out. */
export function valueOf(variables: Variables, name: string): unknown {
  return Object.hasOwn(variables, name) ? variables[name] : undefined;
}
