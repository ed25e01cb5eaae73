import { originalOf } from './original.js';

type MemberOf = (client: object) => unknown;

/** What a prototype holds in a member's place. Spies take it for the original, and call it on the client. */
function standInFor(name: string, memberOf: MemberOf): unknown {
  return function (this: object | undefined, ...args: unknown[]): unknown {
    if (!this) {
      throw new TypeError(
        `${name} was taken from a prototype, as a spy does, and called without its client. Call it on the client, or read client.${name} once before spying on it.`,
      );
    }
    return (memberOf(this) as (...args: unknown[]) => unknown)(...args);
  };
}

/** Whether the client, or one of its classes below `home`, has a member of this name. */
function isOverridden(client: object, name: string, home: object): boolean {
  for (let owner: object | null = client; owner && owner !== home; owner = Reflect.getPrototypeOf(owner)) {
    if (Object.hasOwn(owner, name)) return true;
  }
  return false;
}

/**
 * Makes a subclass of `Base` whose members are made when they are first read, so that `new` costs the same however many
 * there are. Each of `members` comes from {@link perClient}. Generated SDKs use it, and declare the members' types
 * themselves.
 */
export function withLazyMembers<Base extends abstract new (...args: never[]) => object>(
  Base: Base,
  members: Record<string, (client: InstanceType<Base>) => object>,
): Base {
  // TypeScript extends a type parameter only if its constructor takes `any[]`.
  class WithLazyMembers extends (Base as unknown as new () => object) {}

  const table = new Map<PropertyKey, MemberOf>(Object.entries(members as Record<string, MemberOf>));
  const standIns = Object.create(Base.prototype as object) as object;
  for (const [name, memberOf] of table) {
    const value = standInFor(name as string, memberOf);
    Object.defineProperty(standIns, name, { value, writable: true, configurable: true });
  }

  function get(target: object, key: PropertyKey, receiver: object): unknown {
    const memberOf = table.get(key);
    const isReadFromClient = memberOf !== undefined && !Object.hasOwn(receiver, 'constructor');
    if (!isReadFromClient) return Reflect.get(target, key, receiver);

    const client = originalOf(receiver);
    const member = memberOf(client);
    // From here on it is like a field. An override that reads it through `super` must not be hidden by it, though.
    if (!isOverridden(client, key as string, WithLazyMembers.prototype)) {
      Reflect.defineProperty(client, key, { value: member, writable: true, configurable: true });
    }
    return member;
  }

  // Getters would be simpler, but node:test and Sinon spy only on a property that has a function for its value.
  Object.setPrototypeOf(WithLazyMembers.prototype, new Proxy(standIns, { get }));
  return WithLazyMembers as unknown as Base;
}
