import type { ClientError } from './client-error.js';
import type { GraphQLErrorJson } from './graphql-error-json.js';
import { GraphQLResponseError } from './graphql-response-error.js';

/** Error classes by error code. Each is built as `new Class(message, extensions.details)`. */
export type ErrorMap = Readonly<Record<string, new (message: string, details: never) => Error>>;

export interface ErrorMapping {
  readonly errorMap?: ErrorMap;
  getErrorCode(error: GraphQLErrorJson): string | undefined;
}

export interface ErrorReply {
  readonly errors?: readonly GraphQLErrorJson[];
  readonly data?: unknown;
  readonly status?: number;
}

export function readErrorCode({ extensions, type, errorType }: GraphQLErrorJson): string | undefined {
  const code = extensions?.code ?? type ?? errorType ?? extensions?.classification;
  return (code as string | number | null | undefined)?.toString();
}

function classFor(code: string | undefined, { errorMap = {} }: ErrorMapping): ErrorMap[string] | undefined {
  const key = String(code);
  return Object.hasOwn(errorMap, key) ? errorMap[key] : undefined;
}

/** Builds the class of the first of `errors` whose code is mapped, or else a `GraphQLResponseError`. */
export function mapError(
  errors: readonly GraphQLErrorJson[],
  reply: ErrorReply,
  mapping: ErrorMapping = { getErrorCode: readErrorCode },
): Error {
  const firstMapped = errors.find((one) => classFor(mapping.getErrorCode(one), mapping));
  // Callers pass at least one error.
  const main = (firstMapped ?? errors[0]) as GraphQLErrorJson;
  const code = mapping.getErrorCode(main);
  const MappedClass = classFor(code, mapping);
  // Each class declares its own type for `details`, which only the server can vouch for.
  const details = main.extensions?.details as never;
  const error: Error & Partial<ClientError> = MappedClass
    ? new MappedClass(main.message, details)
    : new GraphQLResponseError(errors.map(({ message }) => message).join('\n'));

  // A class may have set these itself: its own values stand.
  error.code ??= code;
  error.details ??= details;
  error.data ??= reply.data;
  error.status ??= reply.status;
  error.graphQLErrors = reply.errors;
  return error;
}
