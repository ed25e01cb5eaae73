export interface HiddenSlot<Value> {
  set(owner: object, value: Value): void;
  /** For an owner that is known to have been given a value. */
  get(owner: object): Value;
  find(owner: unknown): Value | undefined;
}

/**
 * A place on a public object for internals that other modules of the package need. It takes no member name from a
 * subclass, and does not show in `Object.keys`, JSON or the console.
 *
 * A `#private` field or a `WeakMap` would tie the value to one copy of the package and to the object's identity. A
 * registered symbol is found by the ESM and the CommonJS copy alike, and through a reactive store's `Proxy`.
 */
export function hiddenSlot<Value>(name: string): HiddenSlot<Value> {
  const key = Symbol.for(`graphql-keel.${name}`);
  // Behind a function, because a reactive store wraps every object that it can reach.
  type Owner = Record<symbol, (() => Value) | undefined>;
  return {
    set(owner, value) {
      Object.defineProperty(owner, key, { value: () => value, configurable: true });
    },
    get: (owner) => (owner as Owner)[key]?.() as Value,
    find: (owner) => (owner as Owner | undefined)?.[key]?.(),
  };
}
