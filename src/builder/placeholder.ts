import { checkOption } from '../runtime/check-options.js';

/** Stands for an argument's value until the operation is called. A class, so that no input object is taken for one. */
export class Placeholder<Name extends string = string> {
  readonly #name: Name;

  constructor(name: Name) {
    this.#name = name;
  }

  get name(): Name {
    return this.#name;
  }

  toJSON(): never {
    throw new TypeError(`variable('${this.#name}') must stand for a whole argument.`);
  }
}

/** Makes an argument a variable of the operation, with that argument's type. */
export function variable<const Name extends string>(name: Name): Placeholder<Name> {
  // Names that begin with an underscore are the builder's own.
  checkOption(/^[a-z]\w*$/i.test(name), 'The name of a variable', 'a letter and then letters, digits or underscores');
  return new Placeholder(name);
}
