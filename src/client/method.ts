import type { DataOf, PreparedDocument, Variables, VariablesAnd } from '../operation/document.js';
import type { OperationResponse } from '../operation/operation.js';
import type { CallOptions } from './request-options.js';

/** What {@link Method.raw} resolves with: the whole reply, with its errors, status and headers. */
export interface RawResponse<Data = unknown> extends OperationResponse<Data> {
  /** `data` as the server gave it, before codecs, computed fields and transforms. */
  readonly wireData?: Readonly<Variables> | null;
}

/**
 * A query or mutation of an SDK, as `makeQuery` and `makeMutation` return it. It needs no `this`, so it can be passed
 * around.
 */
export interface Method<Vars, Data, Result = Data> {
  /** Sends the operation. `variables` may be left out if none is required. A reply with errors rejects. */
  (...args: VariablesAnd<Vars, [options?: CallOptions<Data>]>): Promise<Result>;
  /**
   * Sends the operation and resolves with the whole reply. It skips `converter`, and does not reject for GraphQL
   * errors.
   */
  raw(...args: VariablesAnd<Vars, [options?: CallOptions<Data>]>): Promise<RawResponse<Data>>;
  /** The operation that it sends. */
  readonly document: PreparedDocument<Data, Vars>;
}

/**
 * Gives a method with `@defer` the type of its result while parts are still to come: `Method<V, R> & InParts<SoFar>`.
 * `stream`, `watchQuery` and `useQuery` go by it. It has no run-time part.
 */
export interface InParts<SoFar> {
  /** Carries the type for the compiler. It is never set. */
  readonly __resultSoFar?: () => SoFar;
}

/** The type of a typed document's single root field, which is what `createQuery` and `createMutation` resolve with. */
export type RootValueOf<Document> =
  unknown extends DataOf<Document> ? unknown : DataOf<Document>[Exclude<keyof DataOf<Document>, '__typename'>];
