import { useMemo, useSyncExternalStore } from 'react';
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

function createStore<T>(key: string, initial: T) {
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
      return () => {
        listener = undefined;
      };
    },
    update: (change: (current: T) => T): void => {
      const current = read();
      value = change(current);
      if (value === current) return;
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
 * Keeps `useTokenPagination`'s state in `sessionStorage`, so that it survives a reload. What is damaged or from a
 * newer release is ignored. A server, and hydration, see the defaults.
 */
export function sessionStorageState(name: string): StateHookFactory {
  return (key) =>
    function useStoredState(initial) {
      const store = useMemo(() => createStore(`graphql-keel:${name}:${key}`, initial), [name, key]);
      return [useSyncExternalStore(store.subscribe, store.read, store.readOnServer), store.update];
    };
}
