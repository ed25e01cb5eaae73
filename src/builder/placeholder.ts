import { hiddenSlot } from '../runtime/hidden-slot.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';

const names = /* @__PURE__ */ hiddenSlot<string>('placeholderName');

/** Stands for an argument's value until the operation is called. A class, so that no input object is taken for one. */
export class Placeholder<Name extends string = string> {
  constructor(name: Name) {
    names.set(this, name);
  }

  get name(): Name {
    return names.get(this) as Name;
  }

  toJSON(): never {
    throw misplacedError(this);
  }
}

matchAcrossCopies(Placeholder, 'Placeholder');

export function isPlaceholder(value: unknown): value is Placeholder {
  return value instanceof Placeholder;
}

export function misplacedError({ name }: Placeholder): TypeError {
  return new TypeError(
    `variable('${name}') is in a place where it cannot be filled in. Use it in $args or $directives, for a whole argument, a field of an input object or an item of a list.`,
  );
}

/** Makes an argument, or a part of one, a variable of the operation, with the type that belongs there. */
export function variable<const Name extends string>(name: Name): Placeholder<Name> {
  // Names that begin with an underscore are the builder's own.
  if (typeof name !== 'string' || !/^[a-z]\w*$/i.test(name)) {
    throw new TypeError(
      `variable('${name}') has a name that cannot be used. Begin it with a letter, and go on with letters, digits or underscores.`,
    );
  }
  return new Placeholder(name);
}
