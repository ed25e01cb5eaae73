import type { UntypedMethod } from '../client/method-definition.js';
import type { InParts, Method } from '../client/method.js';
import type { CallOptions } from '../client/request-options.js';
import type { VariablesAnd } from '../operation/document.js';
import { asyncIterable } from '../runtime/async-iterable.js';
import type { NoInfer } from '../runtime/no-infer.js';
import type { ResultSoFar } from './result-maker.js';
import { ResultStream } from './result-stream.js';

export type { ResultSoFar };

/**
 * Calls a method when the loop begins, and yields its result so far after each part of the reply. Leaving the loop ends
 * the call. GraphQL errors that come with data are yielded, and any other failure is thrown. The client needs the
 * {@link incremental} middleware.
 *
 * @example
 * ```ts
 * import { stream } from 'graphql-keel/incremental';
 *
 * for await (const { data, hasNext } of stream(api.getHistory)) console.log(data, hasNext);
 * ```
 */
export function stream<Vars, Data, Result, SoFar = Result>(
  method: Method<Vars, Data, Result> & InParts<SoFar>,
  ...args: VariablesAnd<NoInfer<Vars>, [options?: CallOptions<NoInfer<Data>>]>
): AsyncIterableIterator<ResultSoFar<NoInfer<SoFar>>>;
export function stream(method: unknown, variables?: unknown, options?: CallOptions): AsyncIterableIterator<unknown> {
  const results = new ResultStream(method as UntypedMethod, variables, options);
  const iterator: AsyncIterableIterator<unknown> = {
    next: () => results.read(),
    return: () => results.leave(),
    ...asyncIterable(() => iterator),
  };
  return iterator;
}
