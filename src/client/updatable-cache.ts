import type { DocumentInput, PreparedDocument } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';

/** Names a query to a cache: by its document, or by the SDK method that sends it. */
export type QuerySource<Data = unknown, Vars = never> =
  | DocumentInput<Data, Vars>
  | {
      /** The method's document. */
      readonly document: PreparedDocument<Data, Vars>;
    };

/**
 * Data as the server would send it, or a function from what is cached to such data. A function that returns `undefined`
 * changes nothing.
 *
 * @inline
 */
export type DataOrUpdater<Data> = NoInfer<Data> | ((cached: Data | undefined) => NoInfer<Data> | undefined);

/** Picks some fields of one entity, which is an object that the cache stores under its type and id. */
export interface EntityFragment<Data = unknown> {
  /** A document that has the fragment, and any that it spreads. */
  readonly fragment: DocumentInput<Data>;
  /** The entity's key, such as `Product:1`, or an object with its `__typename` and its id fields. */
  readonly entity: string | object;
  /**
   * Names the fragment to use, if the document has several.
   *
   * @defaultValue The one that no other spreads.
   */
  readonly fragmentName?: string;
  /** The values of the variables that the fragment uses, as they would be sent to the server. */
  readonly variables?: object;
}

/**
 * The client's cache, as a mutation's `update` sees it. Data is read and written as the server sends it, before any
 * codec or converter. A `ResultCache` has only `setQueryData` and `invalidateQuery`.
 */
export interface UpdatableCache {
  /** Writes a query's data, as if the server had just sent it. A function is given what is cached, if anything. */
  setQueryData<Data, Vars>(
    source: QuerySource<Data, Vars>,
    variables: NoInfer<Vars> | undefined,
    data: DataOrUpdater<Data>,
  ): void;
  /** Marks a query's data as out of date, for all its variables if none are given, so that it is fetched again. */
  invalidateQuery<Vars>(source: QuerySource<unknown, Vars>, variables?: NoInfer<Vars>): void;
  /** Gives a fragment's fields of one entity, or `undefined` if the cache lacks any of them. */
  readFragment<Data>(source: EntityFragment<Data>): Data | undefined;
  /** Writes a fragment's fields of one entity. Every query that shows them is updated. */
  writeFragment<Data>(source: EntityFragment<Data>, data: DataOrUpdater<Data>): void;
  /** Gives the key that an object is stored under, such as `Product:1`, or `undefined` if it has no id. */
  identify(object: object): string | undefined;
  /** Removes an entity, or one of its fields, from the cache. */
  evict(entity: string | object, field?: string): void;
  /** Removes every entity of a type from the cache. */
  evictType(typename: string): void;
  /** Marks an entity, or one of its fields, as out of date, so that the queries that show it are fetched again. */
  invalidate(entity: string | object, field?: string): void;
  /** Marks every entity of a type as out of date. */
  invalidateType(typename: string): void;
}
