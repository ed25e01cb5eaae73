import { hiddenSlot } from './hidden-slot.js';

const originals = /* @__PURE__ */ hiddenSlot<object>('original');

/** Lets `originalOf` find an object of ours behind any `Proxy`. */
export function markAsOriginal(owner: object): void {
  originals.set(owner, owner);
}

/** The object behind a reactive store's `Proxy`, or else the value itself. Use it wherever identity is a key. */
export function originalOf<Value extends object>(value: Value): Value {
  // Results are plain data and carry no mark, but Vue's proxies give their target under this name.
  const target = (value as { __v_raw?: Value } | undefined)?.__v_raw;
  if (target) return originalOf(target);
  return (originals.find(value) as Value | undefined) ?? value;
}
