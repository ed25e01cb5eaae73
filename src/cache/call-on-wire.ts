import type { Cache } from '../client/client-options.js';
import type { CallOptions } from '../client/request-options.js';
import type { UntypedMethod } from '../client/define-method.js';
import type { OperationResponse } from '../operation/operation.js';

/**
 * Calls a method as any caller would, but shows `onResponse` a reply from the network in wire form, with its headers
 * and any partial data, before it is cached, converted or thrown.
 */
export function callOnWire(
  method: UntypedMethod,
  variables: unknown,
  options: CallOptions,
  onResponse: (response: OperationResponse) => void,
  convert = true,
): Promise<unknown> {
  const { cache } = method.defaults;
  // The cache is the one seam that sees both the response and the converted error, so this stands in front of it.
  const handle: Cache['handle'] = (call, send) => {
    const watched: typeof send = ({ finish, ...rest }) =>
      send({ ...rest, finish: (response, error) => (onResponse(response), finish(response, error)) });
    const own: typeof call = {
      ...call,
      finish: (response, error) => (convert || error) && call.finish(response, error),
    };
    return cache?.handle(own, watched) ?? watched(own);
  };
  return method(variables, { ...options, cache: { handle } } as CallOptions);
}
