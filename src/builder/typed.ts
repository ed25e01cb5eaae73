import { copyPlain } from '../runtime/copy-plain.js';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { parseReference } from './type-reference.js';

/**
 * What {@link typed} returns: a value, or a placeholder, with its GraphQL type. It is a class, so that no input object
 * is taken for one.
 */
export class Typed<Type extends string = string, Value = unknown> {
  constructor(
    /** The type as GraphQL writes it, such as `Int!`. */
    readonly type: Type,
    /** The value of the argument, or a placeholder for it. */
    readonly value: Value,
  ) {}

  /** Throws, so that a typed value in the wrong place is never sent as an object. */
  toJSON(): never {
    throw new TypeError(
      `typed('${this.type}', …) is in a place that takes a plain value. Use it in $args or $directives, and not in a call's variables or inside a custom scalar.`,
    );
  }
}

matchAcrossCopies(Typed, 'Typed');

export function isTyped(value: unknown): value is Typed {
  return value instanceof Typed;
}

/**
 * States an argument's type, as GraphQL writes it, for a builder that has no schema to find it in.
 *
 * @example
 * ```ts
 * import { createBuilder, typed } from 'graphql-keel/builder';
 *
 * const query = createBuilder().query({ products: { $args: { first: typed('Int', 5) }, totalCount: true } });
 * ```
 */
export function typed<const Type extends string, const Value>(type: Type, value: Value): Typed<Type, Value> {
  const reference = typeof type === 'string' ? parseReference(type) : undefined;
  if (reference === undefined) {
    const given = typeof type === 'string' ? JSON.stringify(type) : `a value of type ${typeof type}`;
    throw new TypeError(
      `typed() was given ${given}, which is not a GraphQL type. Give the type first, as the schema writes it: typed('Int!', 5) or typed('[ID!]', ids).`,
    );
  }
  return new Typed(reference as Type, copyPlain(value));
}
