import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { CallOptions } from '../client/request-options.js';
import type { Variables } from '../operation/document.js';
import { isUploadable } from '../operation/file-kinds.js';
import type { OperationResponse } from '../operation/operation.js';
import { toWireVariables } from '../operation/variables.js';
import type { QueryState } from './query-state.js';

async function partialResult(
  method: UntypedMethod,
  response: OperationResponse | undefined,
  variables: Variables,
): Promise<unknown> {
  if (!response?.errors || !response.data) return undefined;
  try {
    return await definitionOf(method).toResult(response.data, variables);
  } catch {
    // A converter often cannot take partial data.
    return undefined;
  }
}

/** Never rejects: a failure is part of the outcome. */
export async function callForOutcome(
  method: UntypedMethod,
  variables: Variables,
  options: CallOptions,
): Promise<QueryState<unknown>> {
  let response: OperationResponse | undefined;
  const onResponse = (reply: OperationResponse): void => {
    response = reply;
  };
  try {
    const data = await method(variables, { ...options, observer: { onResponse } });
    return { data, error: undefined, loading: false, cacheHit: !response, headers: response?.headers };
  } catch (error) {
    const data = await partialResult(method, response, variables);
    return { data, error: error as Error, loading: false, cacheHit: false, headers: response?.headers };
  }
}

export function hasFiles(method: UntypedMethod, variables: Variables): boolean {
  const { isFile = isUploadable } = definitionOf(method).defaults;
  try {
    return toWireVariables(method.document, variables, isFile).files !== undefined;
  } catch {
    // The call has reported that they cannot be sent.
    return false;
  }
}
