import { decodeData } from '../operation/decode-data.js';
import { isOnlyAnId, prepareId } from '../operation/document-id.js';
import { describe, type DocumentInput, type PreparedDocument, type Variables } from '../operation/document.js';
import { isUploadable } from '../operation/file-kinds.js';
import { prepareDocument } from '../operation/prepare-document.js';
import { discardStreams } from '../operation/upload.js';
import { guard } from '../runtime/guard.js';
import { mergeOptions } from '../runtime/merge-options.js';
import { CallReport } from './call-report.js';
import { checkKind, singleRootField, type Definer } from './check-operation.js';
import type { CacheCall } from './client-options.js';
import { execute } from './execute.js';
import {
  attachDefinition,
  type MethodDefinition,
  type ObservedCallOptions,
  type UntypedMethod,
} from './method-definition.js';
import type { Pipeline } from './pipeline.js';
import type { MethodOptions } from './request-options.js';

export interface MethodSource {
  readonly definer: Definer;
  readonly document: DocumentInput;
  readonly options?: MethodOptions<never, unknown>;
}

/** Makes an SDK method. A call goes through the cache, if there is one, then `execute`, then decode and converter. */
export function defineMethod(pipeline: Pipeline, source: MethodSource): UntypedMethod {
  pipeline.optionChecker.checkMethod(source.options);
  const defaults = mergeOptions(pipeline.defaults, source.options);
  const document = prepare(source, defaults.operationName);
  checkKind(document, source.definer);
  const shape = resultShape(document, source);
  const toResult = resultMaker(document, shape);

  /** `deliver` makes what the caller gets. It is given the converted error too, if the response has errors. */
  async function call(
    variables: unknown,
    options: ObservedCallOptions | undefined,
    deliver: CacheCall['finish'],
  ): Promise<unknown> {
    const report = CallReport.startIfHeard(pipeline.hooks, document);
    let errorInResponse: unknown;
    const finish: CacheCall['finish'] = (response, error) => {
      const delivered = deliver(response, error);
      if (error) errorInResponse = error;
      return delivered;
    };
    const send = (passedOn: CacheCall): Promise<unknown> => execute(pipeline, passedOn, options?.observer);

    try {
      pipeline.optionChecker.checkCall(options, document.name);
      const cacheCall = { document, variables, options: options ? mergeOptions(defaults, options) : defaults, finish };
      warnOfIgnoredUpdate(pipeline, cacheCall);
      const result = await (cacheCall.options.cache?.handle(cacheCall, send) ?? send(cacheCall));
      if (errorInResponse) report?.failed(errorInResponse);
      else report?.succeeded();
      return result;
    } catch (error) {
      guard('Closing a stream', () => discardStreams([variables, document.variables], defaults.isFile ?? isUploadable));
      report?.failed(error);
      throw error;
    }
  }

  const method = (variables?: unknown, options?: ObservedCallOptions): Promise<unknown> =>
    call(variables, options, (response, error) => {
      if (error) throw error as Error;
      return options?.observer?.makesOwnResult ? undefined : toResult(response.data, variables);
    });

  const raw = (variables?: unknown, options?: ObservedCallOptions): Promise<unknown> =>
    call(variables, options, (response) => {
      const data = response.data ? decodeData(document, response.data, { variables }) : response.data;
      return { ...response, data, wireData: response.data };
    });

  const defined = Object.assign(method, { raw, document });
  attachDefinition(defined, { client: pipeline.hooks, defaults, toResult, mapError: pipeline.mapError, ...shape });
  return defined;
}

/** A cache runs `update`, and warns by itself where it cannot. */
function warnOfIgnoredUpdate({ warnOnce }: Pipeline, { document, options }: CacheCall): void {
  if (!options.update || options.cache || document.kind !== 'mutation') return;
  warnOnce(
    `The update of the ${describe(document)} is ignored, because the client has no cache. ` +
      'Give it one from graphql-keel/cache.',
  );
}

function prepare({ document, definer }: MethodSource, operationName: string | undefined): PreparedDocument {
  if (!isOnlyAnId(document)) return prepareDocument(document, operationName);
  // `request` does not say which it is. As a mutation, it is never cached, shared or repeated.
  const isQuery = definer === 'makeQuery' || definer === 'createQuery';
  return prepareId(document, isQuery ? 'query' : 'mutation', operationName);
}

type ResultShape = Pick<MethodDefinition, 'rootField' | 'converter'>;

function resultShape(document: PreparedDocument, { definer, options }: MethodSource): ResultShape {
  const unwraps = definer === 'createQuery' || definer === 'createMutation';
  return { rootField: unwraps ? singleRootField(document, definer) : undefined, converter: options?.converter };
}

/** The end of a call's path: decode, take the root field if the method is for one, convert. */
function resultMaker(document: PreparedDocument, { rootField, converter }: ResultShape): MethodDefinition['toResult'] {
  return (wireData, variables) => {
    const data = wireData ? decodeData(document, wireData, { variables }) : wireData;
    const result = rootField === undefined || data === null ? data : (data as Variables)[rootField];
    // The method's generics tie the converter's parameter to this document.
    return converter ? converter(result as never) : result;
  };
}
