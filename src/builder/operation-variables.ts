import type { Variables } from '../operation/document.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { checkInput, type Input } from './check-input.js';
import { fail } from './faults.js';
import { isPlaceholder } from './placeholder.js';
import type { Members, Types } from './read-sdl.js';
import { isRequired, nullableOf, variableTypeOf } from './type-reference.js';

/** The variables of an operation that is being written. Every argument gets one, so no value is ever in the text. */
export class OperationVariables {
  /** The variables that the caller gives, from `variable()`. */
  readonly placeholders: Members = new Map();
  /** The values that the selection itself gives, under made-up names: `_0`, `_1` and so on. */
  readonly values: Variables = {};
  readonly #types: Types;
  readonly #typeByName = new Map<string, string>();
  /** The made-up names so far for each argument, by its path. */
  readonly #namesByPath = new Map<string, string[]>();

  constructor(types: Types) {
    this.#types = types;
  }

  /** Returns the name of the variable that carries an argument. */
  declare(argument: Input): string {
    const { value } = argument;
    return isPlaceholder(value) ? this.#declarePlaceholder(value.name, argument) : this.#declareValue(argument);
  }

  /** Each as it stands in the operation's head, such as `$id:ID!`. */
  definitions(): string[] {
    return [...this.#typeByName].map(([name, type]) => `$${name}:${type}`);
  }

  #declarePlaceholder(name: string, { reference, path }: Input): string {
    const wanted = variableTypeOf(reference);
    const earlier = this.#typeByName.get(name) ?? wanted;
    if (nullableOf(earlier) !== nullableOf(wanted)) {
      fail(path, `the variable ${name} cannot be both ${earlier} and ${wanted}. Give one of the two another name.`);
    }
    // It is required if any of its uses requires it.
    const type = isRequired(earlier) ? earlier : wanted;
    this.#typeByName.set(name, type);
    this.placeholders.set(name, { type });
    return name;
  }

  #declareValue(argument: Input): string {
    const type = variableTypeOf(argument.reference);
    const value = checkInput(this.#types, argument);
    const namesHere = this.#namesByPath.get(argument.path) ?? [];
    const isSame = (name: string): boolean =>
      this.#typeByName.get(name) === type && canonicalKey([this.values[name]]) === canonicalKey([value]);
    // Two fragments may select one field, and a server merges them only if they use the same variable.
    const name = namesHere.find(isSame) ?? `_${this.#typeByName.size}`;
    this.#namesByPath.set(argument.path, [...namesHere, name]);
    this.#typeByName.set(name, type);
    this.values[name] = value;
    return name;
  }
}
