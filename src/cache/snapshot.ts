import { cloneJson, isJsonObject, type JsonObject } from './json.js';
import { upgradeKeys } from './upgrade-keys.js';

export const FORMAT_VERSION = 1;

/** A cache's contents as JSON-safe data, for the `initialState` of another of its kind. */
export interface CacheSnapshot {
  readonly version: number;
  readonly kind: 'normalized' | 'result';
  readonly entries: Readonly<Record<string, unknown>>;
  /** When each field of a normalized cache with `ttlMs` was written. */
  readonly writtenAt?: Readonly<Record<string, unknown>>;
}

function fail(problem: string): never {
  throw new TypeError(`initialState ${problem}. Start without it.`);
}

/** Checks a snapshot whole before any of it is used, and returns a copy of its own. */
export function openSnapshot(
  snapshot: CacheSnapshot,
  kind: CacheSnapshot['kind'],
  isEntry: (entry: JsonObject) => boolean,
): { entries: [string, JsonObject][]; writtenAt: [string, JsonObject][] } {
  const { version, kind: given, entries, writtenAt = {} } = Object(cloneJson(snapshot)) as CacheSnapshot;
  if (version > FORMAT_VERSION) fail(`has format ${version}, which only a newer graphql-keel can read`);
  if (version !== FORMAT_VERSION || given !== kind) fail(`is no snapshot of a ${kind} cache`);
  const upgrade = (entry: JsonObject): JsonObject => (kind === 'normalized' ? upgradeKeys(entry) : entry);
  const pairsOf = (table: unknown, check?: typeof isEntry): [string, JsonObject][] =>
    Object.entries(isJsonObject(table) ? table : fail('is damaged')).map(([key, entry]) =>
      isJsonObject(entry) && (check?.(entry) ?? true) ? [key, upgrade(entry)] : fail('has a damaged entry'),
    );
  return { entries: pairsOf(entries, isEntry), writtenAt: pairsOf(writtenAt) };
}
