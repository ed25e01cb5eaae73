/** React Native's signals have no `reason`. */
export function abortReason(signal: AbortSignal): unknown {
  return signal.reason ?? Object.assign(new Error('Aborted.'), { name: 'AbortError' });
}

/** Aborts, and gives the signal its reason even where `abort` takes none. */
export function abortWith(controller: AbortController, reason: unknown): void {
  const { signal } = controller;
  if (!('reason' in signal)) Object.defineProperty(signal, 'reason', { value: reason });
  controller.abort(reason);
}

type AbortListener = (reason: unknown) => void;

const listeners = new WeakMap<AbortSignal, Set<AbortListener>>();

function notify(this: AbortSignal): void {
  for (const listener of listeners.get(this) as Set<AbortListener>) listener(abortReason(this));
}

/**
 * Listens for an abort, or throws its reason if that has happened. Returns a function that stops listening.
 * All who share a signal share one event listener: Node 20 warns of a leak from the eleventh.
 */
export function onAbort(signal: AbortSignal | undefined, listener: AbortListener): (() => void) | undefined {
  if (!signal) return undefined;
  if (signal.aborted) throw abortReason(signal);
  const group = listeners.get(signal) ?? new Set();
  listeners.set(signal, group.add(listener));
  signal.addEventListener('abort', notify);
  return () => {
    group.delete(listener);
    if (!group.size) signal.removeEventListener('abort', notify);
  };
}
