import { hiddenSlot } from './hidden-slot.js';
import { originalOf } from './original.js';

export interface SideTable<Key extends object, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): void;
}

/**
 * A `WeakMap` that every copy of the package shares, and that takes a reactive store's `Proxy` for the object behind
 * it. It is for what cannot go in a `hiddenSlot`, because the key is plain data or may be frozen.
 */
export function sideTable<Key extends object, Value>(name: string): SideTable<Key, Value> {
  const slot = hiddenSlot<WeakMap<Key, Value>>(name);
  let entries: WeakMap<Key, Value> | undefined;

  // On first use, so that importing does nothing.
  function open(): WeakMap<Key, Value> {
    if (entries) return entries;
    entries = slot.find(globalThis) ?? new WeakMap();
    if (Object.isExtensible(globalThis)) slot.set(globalThis, entries);
    return entries;
  }

  return {
    get: (key) => open().get(originalOf(key)),
    set(key, value) {
      open().set(originalOf(key), value);
    },
  };
}
