import { checkOption, mergeOptions } from '../runtime/check-options.js';
import { describe, type DocumentInput, type Variables } from '../operation/document.js';
import { prepareDocument } from '../operation/prepare-document.js';
import type { CacheCall } from './client-options.js';
import type { CallOptions, MethodOptions } from './request-options.js';
import { execute, type Pipeline } from './execute.js';
import type { MethodDefinition } from './method.js';

export type UntypedMethod = MethodDefinition & ((variables?: unknown, options?: CallOptions) => Promise<unknown>);

/** `kinds` names the operations that will do. With `unwrap`, the result is the single root field's value. */
export function defineMethod(
  pipeline: Pipeline,
  kinds: 'query' | 'mutation' | 'query or mutation',
  input: DocumentInput,
  options?: MethodOptions<never, unknown>,
  unwrap?: boolean,
): UntypedMethod {
  const defaults = mergeOptions(pipeline.defaults, options);
  const { converter, operationName } = defaults;
  const document = prepareDocument(input, operationName);
  const { rootFields = [] } = document;
  checkOption(kinds.includes(document.kind), `The ${describe(document)}`, `a ${kinds}`);
  checkOption(!unwrap || new Set(rootFields).size === 1, `The ${describe(document)}`, 'a single root field');

  const send = (call: CacheCall): Promise<unknown> => execute(pipeline, call);
  const convert = (data: unknown): unknown => {
    const result = unwrap ? (data as Variables)[rootFields[0] as string] : data;
    return converter ? converter(result as never) : result;
  };
  const method = (raw?: boolean) => async (variables?: unknown, callOptions?: CallOptions) => {
    const start = performance.now();
    let failure: [unknown] | undefined;
    const finish: CacheCall['finish'] = (response, error) => {
      if (error) {
        if (!raw) throw error as Error;
        failure = [error];
      }
      const data = (response.data && document.decode?.(response.data, variables as Variables)) ?? response.data;
      return raw ? { ...response, data } : convert(data);
    };
    try {
      const call = { document, variables, options: mergeOptions(defaults, callOptions), finish };
      return await (call.options.cache?.handle(call, send) ?? send(call));
    } catch (error) {
      failure = [error];
      throw error;
    } finally {
      pipeline.onSettled(document, performance.now() - start, failure);
    }
  };
  return Object.assign(method(), { raw: method(true), document, defaults, convert });
}
