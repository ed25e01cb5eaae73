import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import type { CacheReadOptions, Watcher } from '../observers/watchable-cache.js';
import { describe, type PreparedDocument } from '../operation/document.js';
import type { JsonObject } from '../runtime/json.js';
import type { WarnOnce } from '../runtime/warn-once.js';
import type { StoredOperation, WriteOutcome } from './cache-storage.js';
import type { Compiled } from './compiled-operations.js';
import type { EntityRemover } from './entity-remover.js';
import { differenceSince, ROOT, type Fields } from './entity-store.js';
import { markFailures, markNulls } from './failed-paths.js';
import type { Invalidator } from './invalidator.js';
import type { Before } from './layered-store.js';
import { normalize } from './normalize.js';
import { isFromServer, type Origin } from './origin.js';
import { readData } from './read-data.js';
import type { StorageParts } from './storage-parts.js';
import { writeData } from './write-data.js';

/** What an operation needs of the storage that opened it. */
export interface OperationHost {
  readonly parts: StorageParts;
  readonly remover: EntityRemover;
  readonly invalidator: Invalidator;
  /** By query, the paths that failed in its last reply. */
  readonly failedPaths: Map<string, ReadonlySet<string>>;
  readonly change: (change: () => void) => void;
  readonly warnOnce: WarnOnce;
}

/** Reads and writes one operation with its variables, or one fragment of an entity. */
export class NormalizedOperation implements StoredOperation {
  isLaterPage = false;
  readonly #host: OperationHost;
  readonly #compile: () => Compiled;
  #compiled?: Compiled;
  /** Only a watcher's are asked for, so they are a list until then. */
  #dependencies: readonly string[] | Set<string> = [];

  /** `compile` may throw, so it is not called until the operation is used. */
  constructor(host: OperationHost, compile: () => Compiled) {
    this.#host = host;
    this.#compile = compile;
  }

  get compiled(): Compiled {
    this.#compiled ??= this.#compile();
    return this.#compiled;
  }

  get dependencies(): ReadonlySet<string> {
    if (!(this.#dependencies instanceof Set)) this.#dependencies = new Set(this.#dependencies);
    return this.#dependencies;
  }

  read({ includeExpired }: CacheReadOptions = {}): unknown {
    const { parts, failedPaths } = this.#host;
    const rules = includeExpired
      ? { withLaterPages: true, failedPaths: failedPaths.get(this.compiled.key) }
      : { isExpired: parts.freshness.expiryTest() };
    const { data, partial, visited, isLaterPage } = readData(parts.store, this.compiled, rules);
    this.#dependencies = visited.keys();
    this.isLaterPage = isLaterPage;
    return partial ? undefined : data;
  }

  write(data: unknown): void {
    this.store(data, this.#host.parts.order.byApp('value'));
  }

  store(data: unknown, origin: Origin, errors?: readonly GraphQLErrorJson[]): WriteOutcome {
    const given = asData(this.compiled.document, data);
    const marked = this.#markFailed(given, origin, errors);
    let outcome: WriteOutcome = { hasChanged: false };
    this.#host.change(() => {
      outcome = this.#merge(marked, { origin, isPartial: marked !== given });
    });
    return outcome;
  }

  roots(): string[] {
    return this.compiled.plan(ROOT).fields.map(({ key }) => key);
  }

  expire(): void {
    this.#host.invalidator.markSelectionStale(this.compiled, 'arguments');
  }

  check(data: unknown): void {
    asData(this.compiled.document, data);
  }

  isStale(): boolean {
    return this.#host.invalidator.isStale(this.compiled);
  }

  hasFailedFields(): boolean {
    return this.#host.failedPaths.has(this.compiled.key);
  }

  #merge(data: JsonObject, { origin, isPartial }: { origin: Origin; isPartial: boolean }): WriteOutcome {
    const { parts, remover, invalidator, warnOnce } = this.#host;
    const { document, plan } = this.compiled;
    const entity = document.kind === 'query' ? this.compiled.entity : undefined;
    try {
      const result = normalize(data, { document, plan, entity, isFromServer: isFromServer(origin), isPartial });
      if (result.lacksTypename && !isFromServer(origin)) warnOnce(missingTypename(document));
      const written = writeData(parts, result, { document, origin });
      invalidator.tellReaders(written.doubted);
      this.#tellOfLinksToStaleFields(written.replaced);
      return written;
    } catch (error) {
      // What was there is older than the reply that could not be stored.
      if (entity === ROOT) remover.removeFields(ROOT, this.roots());
      throw error;
    }
  }

  /** A watcher is not told of an invalidation that it does not read, but a write can lead it there later. */
  #tellOfLinksToStaleFields(replaced: Before<Fields>): void {
    const { parts, invalidator } = this.#host;
    const { store, freshness, watchers } = parts;
    if (!freshness.hasStaleFields || store.isInLayer) return;
    const earlier = { get: (key: string) => replaced.get(key) ?? store.get(key) };
    const hasBecomeStale = ({ operation }: Watcher): boolean =>
      operation instanceof NormalizedOperation &&
      operation.isStale() &&
      !invalidator.isStale(operation.compiled, earlier);
    watchers.tell(watchers.reading(differenceSince(replaced, store).touched).filter(hasBecomeStale), 'stale');
  }

  /** Keeps a query's failed paths up to date, and gives the data with `FAILED` at them. */
  #markFailed(data: JsonObject, origin: Origin, errors: readonly GraphQLErrorJson[] | undefined): JsonObject {
    const { parts, failedPaths } = this.#host;
    const { key, document } = this.compiled;
    if (errors?.length) {
      const partial = markFailures(data, errors);
      if (document.kind === 'query') failedPaths.set(key, partial.failedPaths);
      return partial.data;
    }
    const failedBefore = failedPaths.get(key);
    if (failedBefore && origin.kind === 'edit') return markNulls(data, failedBefore);
    if (!parts.store.isInLayer) failedPaths.delete(key);
    return data;
  }
}

function missingTypename(document: PreparedDocument): string {
  return (
    `The data written for the ${describe(document)} has an object without __typename, so the cache cannot show that ` +
    'object. Give each object its __typename, as the server does.'
  );
}

function asData(document: PreparedDocument, data: unknown): JsonObject {
  if (typeof data === 'object' && data !== null) return data as JsonObject;
  throw new TypeError(
    `The data for the ${describe(document)} cannot be cached, because it is not an object. ` +
      "Pass the whole of a reply's data, with the root fields as its keys.",
  );
}
