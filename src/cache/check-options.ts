import { warn } from '../runtime/guard.js';
import { nearestName } from '../runtime/nearest-name.js';

/** What to use in place of the options that other caches have. */
const INSTEAD = new Map([
  ['ttl', 'ttlMs'],
  ['maxAge', 'ttlMs'],
  ['staleTime', 'ttlMs'],
  ['typePolicies', 'keys, connections or lookups'],
  ['dataIdFromObject', 'idFields or keys'],
]);

/** Warns of options that were probably meant for the cache. Others may be a subclass's own, passed on with the rest. */
export function warnOfUnknownOptions(cache: string, options: object | undefined, known: readonly string[]): void {
  for (const [name, value] of Object.entries<unknown>({ ...options })) {
    if (value === undefined || known.includes(name)) continue;
    const instead = INSTEAD.get(name) ?? nearestName(name, known, name.length > 6 ? 2 : 1);
    if (instead) warn(`The option ${name} of a ${cache} is unknown, and is ignored. Did you mean ${instead}?`);
  }
}

export function warnOfUnmatchedConnections(connections: unknown): void {
  if (!Array.isArray(connections)) return;
  for (const entry of connections.map(String)) {
    if (!entry.includes('.')) {
      warn(`The entry ${entry} of connections matches no field. Name its type too, as in Query.${entry}.`);
    }
  }
}
