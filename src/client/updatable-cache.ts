import type { DocumentInput, PreparedDocument } from '../operation/document.js';
import type { NoInfer } from '../runtime/no-infer.js';

/** A document, or an SDK method. */
export type QuerySource<Data = unknown, Vars = never> =
  DocumentInput<Data, Vars> | { readonly document: PreparedDocument<Data, Vars> };

/** Data in wire form, or a function from what is cached to it. A function that returns `undefined` changes nothing. */
export type DataOrUpdater<Data> = NoInfer<Data> | ((cached: Data | undefined) => NoInfer<Data> | undefined);

/** Some fields of one entity. */
export interface EntityFragment<Data = unknown> {
  /** A document that has the fragment, and any that it spreads. */
  readonly fragment: DocumentInput<Data>;
  /** A key such as `Product:1`, or an object with its `__typename` and its id fields. */
  readonly entity: string | object;
  /** Picks one of the document's fragments. Default: the one that no other spreads. */
  readonly fragmentName?: string;
  /** The values of the variables that the fragment uses, in wire form. */
  readonly variables?: object;
}

/** The client's cache, as a mutation's `update` sees it. A `ResultCache` has only the first two members. */
export interface UpdatableCache {
  setQueryData<Data, Vars>(
    source: QuerySource<Data, Vars>,
    variables: NoInfer<Vars> | undefined,
    data: DataOrUpdater<Data>,
  ): void;
  invalidateQuery<Vars>(source: QuerySource<unknown, Vars>, variables?: NoInfer<Vars>): void;
  readFragment<Data>(source: EntityFragment<Data>): Data | undefined;
  writeFragment<Data>(source: EntityFragment<Data>, data: DataOrUpdater<Data>): void;
  identify(object: object): string | undefined;
  evict(entity: string | object, field?: string): void;
  evictType(typename: string): void;
  invalidate(entity: string | object, field?: string): void;
  invalidateType(typename: string): void;
}
