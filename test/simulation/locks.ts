import { webLock } from 'graphql-keel';
import { vi } from 'vitest';

function mutex() {
  let last = Promise.resolve();
  return (task) => {
    const result = last.then(task);
    last = result.catch(() => undefined);
    return result;
  };
}

/** As much of `navigator.locks` as one exclusive lock needs. */
function lockManager(delay) {
  const exclusive = mutex();
  return { request: (_name, task) => exclusive(() => delay().then(task)) };
}

/** As much of IndexedDB as one store of keys and values needs. */
function indexedDatabase(delay) {
  const values = new Map();
  const database = {
    close: () => undefined,
    transaction() {
      const transaction = { objectStore: () => store };
      const request = (act) => {
        const pending = {};
        void delay().then(() => {
          pending.result = act();
          pending.onsuccess?.();
          transaction.oncomplete?.();
        });
        return pending;
      };
      const store = {
        get: (key) => request(() => values.get(key)),
        put: (value, key) => request(() => void values.set(key, value)),
      };
      return transaction;
    },
  };
  return {
    open() {
      const opening = { result: database };
      void Promise.resolve().then(() => opening.onsuccess());
      return opening;
    },
  };
}

/** The lock that the tabs share, if the settings have one. */
export function createLock({ lock, lockDelayMs }, timeline) {
  if (lock === 'none') return undefined;
  const delay = () => (lockDelayMs ? timeline.sleep(lockDelayMs) : Promise.resolve());
  const locks = lockManager(delay);
  if (lock === 'mutex') return (task) => locks.request('simulation', task);

  vi.stubGlobal('navigator', { locks });
  vi.stubGlobal('indexedDB', indexedDatabase(delay));
  return webLock('simulation');
}
