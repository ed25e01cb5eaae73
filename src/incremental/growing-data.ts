export type Path = readonly (string | number)[];

/** A list is indexed like an object here. */
type Container = Record<string | number, unknown>;

/** Instances, such as the numbers of a `json` option, are values and have no parts. */
function isContainer(value: unknown): value is Container {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return Array.isArray(value) || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The server picks the keys, so nothing inherited is ever read, nor a list's `length`. */
function childOf(container: Container, key: string | number): unknown {
  const isKey = Array.isArray(container) ? /^\d+$/.test(String(key)) : true;
  return isKey && Object.hasOwn(container, key) ? container[key] : undefined;
}

function setChild(container: Container, key: string | number, value: unknown): void {
  if (key !== '__proto__') container[key] = value;
  else Object.defineProperty(container, key, { value, enumerable: true, writable: true, configurable: true });
}

/**
 * The data of a reply, which grows part by part. It changes no object that it was given or has handed out: it copies
 * each when it first has to change it. So as long as nobody looks, a part costs its own size and no more.
 */
export class GrowingData {
  #root: unknown;
  /** The copies that nobody else has seen. */
  readonly #own = new Set<unknown>();

  constructor(initial: unknown) {
    this.#root = initial;
  }

  snapshot(): unknown {
    this.#own.clear();
    return this.#root;
  }

  /** Returns whether there is an object at `path`. */
  addFields(path: Path, fields: unknown): boolean {
    const target = this.#open(path);
    if (!target || Array.isArray(target) || !isContainer(fields) || Array.isArray(fields)) return false;
    this.#mergeInto(target, fields);
    return true;
  }

  /** Returns whether there is a list at `path` that reaches to `start`. With no `start`, the items go at its end. */
  addItems(path: Path, items: readonly unknown[], start?: number): boolean {
    const list = this.#open(path);
    if (!Array.isArray(list)) return false;
    const first = start ?? list.length;
    if (!Number.isInteger(first) || first < 0 || first > list.length) return false;
    for (const [offset, item] of items.entries()) list[first + offset] = this.#merged(list[first + offset], item);
    return true;
  }

  /** Whether `path` ends at a `null` or runs into one. */
  isNulled(path: Path): boolean {
    let value = this.#root;
    for (const key of path) {
      if (!isContainer(value)) break;
      value = childOf(value, key);
    }
    return value === null;
  }

  /** The container at `path`, ready to be changed. */
  #open(path: Path): Container | undefined {
    if (!isContainer(this.#root)) return undefined;
    let container = this.#ownCopy(this.#root);
    this.#root = container;
    for (const key of path) {
      const child = childOf(container, key);
      if (!isContainer(child)) return undefined;
      const copy = this.#ownCopy(child);
      setChild(container, key, copy);
      container = copy;
    }
    return container;
  }

  /** In the older format, fragments that select the same field each bring their own part of it. */
  #merged(known: unknown, added: unknown): unknown {
    if (!isContainer(known) || !isContainer(added) || Array.isArray(known) !== Array.isArray(added)) return added;
    const copy = this.#ownCopy(known);
    this.#mergeInto(copy, added);
    return copy;
  }

  #mergeInto(target: Container, added: Container): void {
    for (const key of Object.keys(added)) setChild(target, key, this.#merged(childOf(target, key), added[key]));
  }

  #ownCopy(container: Container): Container {
    if (this.#own.has(container)) return container;
    const copy = (Array.isArray(container) ? container.slice() : { ...container }) as Container;
    this.#own.add(copy);
    return copy;
  }
}
