import { hiddenSlot } from '../runtime/hidden-slot.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';

const names = /* @__PURE__ */ hiddenSlot<string>('placeholderName');

/**
 * What {@link variable} returns: it stands for an argument's value until the operation is called. It is a class, so
 * that no input object is taken for one.
 */
export class Placeholder<Name extends string = string> {
  constructor(name: Name) {
    names.set(this, name);
  }

  /** The name of the variable, without `$`. */
  get name(): Name {
    return names.get(this) as Name;
  }

  /** Throws, so that a placeholder in the wrong place is never sent as a value. */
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

/**
 * Makes an argument, or a part of one, a variable of the operation, so that a document is built once and called many
 * times. The variable has the type that belongs in its place.
 *
 * @example
 * ```ts
 * import { createBuilder, variable } from 'graphql-keel/builder';
 * import { typeBundle, type Schema } from './generated/bundle.js';
 *
 * const shop = createBuilder<Schema>(typeBundle);
 * const getOrder = api.makeQuery(shop.query({ order: { $args: { id: variable('id') }, quantity: true } }));
 * await getOrder({ id: 'order-1' });
 * ```
 */
export function variable<const Name extends string>(name: Name): Placeholder<Name> {
  // Names that begin with an underscore are the builder's own.
  if (typeof name !== 'string' || !/^[a-z]\w*$/i.test(name)) {
    throw new TypeError(
      `variable('${name}') has a name that cannot be used. Begin it with a letter, and go on with letters, digits or underscores.`,
    );
  }
  return new Placeholder(name);
}
