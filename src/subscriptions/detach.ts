import { originalOf } from '../runtime/original.js';

type Method = (this: unknown, ...args: unknown[]) => unknown;

/**
 * Lets methods work when they are handed on as plain functions. Each is looked up on the prototype when it is called,
 * so a subclass can still override it and call `super`.
 */
export function makeDetachable<Owner extends object>(owner: Owner, names: readonly (keyof Owner & string)[]): void {
  for (const name of names) {
    const detachable: Method = function (...args) {
      const prototype = Object.getPrototypeOf(owner) as Record<typeof name, Method>;
      // A reactive store's proxy stays the receiver, so that it sees what an override writes.
      const receiver = originalOf(Object(this) as object) === owner ? this : owner;
      return prototype[name].apply(receiver, args);
    };
    Object.defineProperty(owner, name, { value: detachable, writable: true, configurable: true });
  }
}
