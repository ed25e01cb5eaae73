/**
 * Makes `instanceof Class` hold for instances of the same class in another copy of the package, as when an app loads
 * both the ESM and the CommonJS build. A subclass inherits the check, but goes on matching only its own instances.
 *
 * `name` is given and not read from the class, because a minifier renames classes. Call it after the class, and not
 * in a `static` block, which older versions of Metro cannot parse.
 */
export function matchAcrossCopies(Class: { readonly prototype: object }, name: string): void {
  const mark = Symbol.for(`graphql-keel.class.${name}`);

  function hasInstance(this: object, value: unknown): boolean {
    if (this !== Class) return Function.prototype[Symbol.hasInstance].call(this, value);
    if (typeof value !== 'object' || value === null) return false;
    const prototype = Object.getPrototypeOf(value) as object | null;
    return prototype !== null && mark in prototype;
  }

  Object.defineProperty(Class.prototype, mark, { value: true });
  Object.defineProperty(Class, Symbol.hasInstance, { value: hasInstance, configurable: true });
}
