import type { DataOf, PreparedDocument, Variables, VariablesAnd } from '../operation/document.js';
import type { OperationResponse } from '../operation/operation.js';
import type { CallOptions } from './request-options.js';

/** What a method's `raw` resolves with. */
export interface RawResponse<Data = unknown> extends OperationResponse<Data> {
  /** `data` as the server gave it, before codecs, computed fields and transforms. */
  readonly wireData?: Readonly<Variables> | null;
}

/** An SDK method, as `makeQuery` and its kin return it. It works detached from its client. */
export interface Method<Vars, Data, Result = Data> {
  (...args: VariablesAnd<Vars, [options?: CallOptions<Data>]>): Promise<Result>;
  /** Resolves with the whole response, unconverted, and does not throw for GraphQL errors. */
  raw(...args: VariablesAnd<Vars, [options?: CallOptions<Data>]>): Promise<RawResponse<Data>>;
  readonly document: PreparedDocument<Data, Vars>;
}

/**
 * Gives a method with `@defer` the type of its result while parts are still to come: `Method<V, R> & InParts<SoFar>`.
 * `stream`, `watchQuery` and `useQuery` go by it. It has no run-time part.
 */
export interface InParts<SoFar> {
  readonly __resultSoFar?: () => SoFar;
}

/** The value of a typed document's single root field. */
export type RootValueOf<Document> =
  unknown extends DataOf<Document> ? unknown : DataOf<Document>[Exclude<keyof DataOf<Document>, '__typename'>];
