import { cloneJson, isJsonObject, type JsonObject } from '../runtime/json.js';
import { upgradeKeys } from './upgrade-keys.js';

export const FORMAT_VERSION = 1;

/** A cache's contents as JSON-safe data, as `flush()` gives them, for the `initialState` of another of its kind. */
export interface CacheSnapshot {
  /** The version of the format. Every later release can open it. */
  readonly version: number;
  /** Which kind of cache it came from. The other kind refuses it. */
  readonly kind: 'normalized' | 'result';
  /** The entities or results, by key. */
  readonly entries: Readonly<Record<string, unknown>>;
  /** When each field of a normalized cache with `ttlMs` was written. */
  readonly writtenAt?: Readonly<Record<string, unknown>>;
  /** Which fragments apply to which types, as a normalized cache without `possibleTypes` has learnt it. */
  readonly typeMatches?: Readonly<Record<string, boolean>>;
}

type Table = [key: string, entry: JsonObject][];

function unusable(problem: string): TypeError {
  return new TypeError(`initialState ${problem}. Start without it.`);
}

function openTable(table: unknown, isEntry: (entry: JsonObject) => boolean = () => true): Table {
  if (!isJsonObject(table)) throw unusable('is damaged');
  return Object.entries(table).map(([key, entry]) => {
    if (!isJsonObject(entry) || !isEntry(entry)) throw unusable('has a damaged entry');
    return [key, entry];
  });
}

/** Checks a snapshot whole before any of it is used, and returns a copy of its own. */
export function openSnapshot(
  snapshot: CacheSnapshot,
  kind: CacheSnapshot['kind'],
  isEntry: (entry: JsonObject) => boolean,
): { entries: Table; writtenAt: Table; typeMatches: Record<string, boolean> } {
  const {
    version,
    kind: givenKind,
    entries,
    writtenAt = {},
    typeMatches = {},
  } = Object(cloneJson(snapshot)) as CacheSnapshot;
  if (version > FORMAT_VERSION) throw unusable(`has format ${version}, which only a newer graphql-keel can read`);
  if (version !== FORMAT_VERSION || givenKind !== kind) throw unusable(`is no snapshot of a ${kind} cache`);
  const isTableOfAnswers =
    isJsonObject(typeMatches) && Object.values(typeMatches).every((one) => typeof one === 'boolean');
  if (!isTableOfAnswers) throw unusable('is damaged');
  const upgrade = (table: Table): Table =>
    kind === 'normalized' ? table.map(([key, entry]) => [key, upgradeKeys(entry)]) : table;
  return { entries: upgrade(openTable(entries, isEntry)), writtenAt: upgrade(openTable(writtenAt)), typeMatches };
}
