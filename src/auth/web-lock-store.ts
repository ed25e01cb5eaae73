/** When the credentials were last renewed, or `running` while a holder of the lock is at it. */
export type LastRefresh = number | 'running' | undefined;

const STORE = 'last-refresh';

/**
 * IndexedDB, unlike `localStorage`, shows a committed write to every tab at once. Where it is missing
 * or blocked, this resolves with `undefined`, and the lock works without a memory.
 */
function transact(mode: IDBTransactionMode, act: (store: IDBObjectStore) => IDBRequest): Promise<unknown> {
  return new Promise<IDBDatabase>((resolve, reject) => {
    const opening = indexedDB.open('graphql-keel', 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onsuccess = () => {
      resolve(opening.result);
    };
    opening.onerror = reject;
  })
    .then((database) =>
      new Promise((resolve, reject) => {
        const transaction = database.transaction(STORE, mode);
        const request = act(transaction.objectStore(STORE));
        transaction.oncomplete = () => {
          resolve(request.result);
        };
        transaction.onabort = reject;
      }).finally(() => {
        database.close();
      }),
    )
    .catch(() => undefined);
}

export function readLastRefresh(name: string): Promise<LastRefresh> {
  return transact('readonly', (store) => store.get(name)) as Promise<LastRefresh>;
}

export async function writeLastRefresh(name: string, value: LastRefresh): Promise<void> {
  await transact('readwrite', (store) => store.put(value, name));
}
