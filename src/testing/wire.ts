import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import { createHeaders } from '../http/create-headers.js';
import { decodeResponse, type HttpReply } from '../http/decode-response.js';
import type { Variables } from '../operation/document.js';
import type { Operation, OperationResponse, Transport } from '../operation/operation.js';

export interface Result {
  data?: unknown;
  errors?: readonly GraphQLErrorJson[];
}

/** Passes a result through JSON and the real decoder, so that a test sees what a server would have sent. */
export function respond(
  operation: Operation,
  result: unknown,
  { status = 200, headers = createHeaders() }: Partial<HttpReply> = {},
): OperationResponse {
  const { json = JSON } = operation;
  return decodeResponse(operation, { status, headers }, typeof result === 'string' ? result : json.stringify(result));
}

/** The variables as a server would read them: through JSON, with each file back in its place. */
export function receivedVariables({ variables, files, json = JSON }: Operation): Variables {
  const root = json.parse(json.stringify({ variables })) as { variables: Variables };
  for (const [file, paths] of files ?? []) {
    for (const path of paths) {
      const keys = path.split('.');
      const last = keys.pop() as string;
      const owner = keys.reduce<Variables>((parent, key) => parent[key] as Variables, root);
      owner[last] = file;
    }
  }
  return root.variables;
}

/** Turns each `Error` in some data into `null` and a GraphQL error with its path. */
export function toResult(data: unknown): Result {
  const errors: GraphQLErrorJson[] = [];
  const walk = (value: unknown, path: (string | number)[]): unknown => {
    if (value instanceof Error) {
      const { extensions, code, details } = value as { extensions?: Variables; code?: unknown; details?: unknown };
      errors.push({
        message: value.message,
        path: path.length ? path : undefined,
        extensions: extensions ?? (code ? { code, details } : undefined),
      });
      return null;
    }
    if (Array.isArray(value)) return value.map((item, index) => walk(item, [...path, index]));
    if (!value || typeof value !== 'object' || 'toJSON' in value) return value;
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, walk(item, [...path, key])]));
  };
  const walked = walk(data, []);
  return errors.length ? { data: walked, errors } : { data: walked };
}

/** Lets a transport for single operations take what `batch()` sends. Like a server, it gives the batch its worst status. */
export function withBatches(transport: Transport): Transport {
  return async (operation) => {
    if (!operation.members) return transport(operation);
    const responses = await Promise.all(operation.members.map((member) => transport(member)));
    const worst = responses.reduce((a, b) => (b.status > a.status ? b : a));
    return respond(
      operation,
      responses.map(({ data, errors, extensions }) => ({ data, errors, extensions })),
      worst,
    );
  };
}
