import { useMemo, useSyncExternalStore } from 'react';
import { resetSignalOf, type AuthSession } from '../auth/auth-session.js';
import { onAbort } from '../runtime/abort.js';
import { sideTable } from '../runtime/side-table.js';
import type { StateHookFactory } from './use-token-pagination.js';

const FORMAT_VERSION = 1;

/** What is stored, if it is in our format and has the initial state's shape. */
function load(key: string, initial: unknown): unknown {
  try {
    const { version, value } = JSON.parse(sessionStorage.getItem(key) ?? '') as {
      version: number;
      value: Record<string, unknown>;
    };
    const hasInitialShape = Object.entries(Object(initial) as object).every(
      ([name, field]) => typeof value[name] === typeof field && value[name] !== null,
    );
    return version === FORMAT_VERSION && hasInitialShape ? value : initial;
  } catch {
    return initial;
  }
}

/** By each user's reset signal. */
const keysOfUsers = /* @__PURE__ */ sideTable<AbortSignal, Set<string>>('storedPageKeys');

/** The entry outlives its component, so this does too. */
function removeOnReset(key: string, session: AuthSession): void {
  const resetSignal = resetSignalOf(session);
  const keys = keysOfUsers.get(resetSignal) ?? new Set<string>();
  if (keys.has(key)) return;
  keysOfUsers.set(resetSignal, keys.add(key));
  onAbort(resetSignal, () => {
    try {
      sessionStorage.removeItem(key);
    } catch {
      // Forbidden: nothing was stored.
    }
  });
}

function createStore<T>(key: string, initial: T, session: AuthSession | undefined) {
  let value: T | undefined;
  let listener: (() => void) | undefined;
  const read = (): T => {
    value ??= load(key, initial) as T;
    return value;
  };
  return {
    read,
    readOnServer: () => initial,
    subscribe: (onChange: () => void) => {
      listener = onChange;
      if (session) removeOnReset(key, session);
      return () => {
        listener = undefined;
      };
    },
    update: (change: (current: T) => T): void => {
      const current = read();
      value = change(current);
      if (value === current) return;
      if (session) removeOnReset(key, session);
      try {
        sessionStorage.setItem(key, JSON.stringify({ version: FORMAT_VERSION, value }));
      } catch {
        // Full or forbidden: the state lasts as long as the component.
      }
      listener?.();
    },
  };
}

/**
 * Keeps the state of {@link useTokenPagination} in `sessionStorage`, so that it survives a reload: pass the result as
 * that hook's second argument. What is damaged or from a newer release is ignored, and a session reset removes it. A
 * server, and hydration, see the defaults.
 *
 * @param name - Tells this list's entry from those of other lists.
 */
export function sessionStorageState(name: string): StateHookFactory {
  return (key, session) =>
    function useStoredState(initial) {
      const store = useMemo(() => createStore(`graphql-keel:${name}:${key}`, initial, session), [name, key, session]);
      return [useSyncExternalStore(store.subscribe, store.read, store.readOnServer), store.update];
    };
}
