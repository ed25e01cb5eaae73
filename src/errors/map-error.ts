import type { ClientError } from './client-error.js';
import type { GraphQLErrorJson } from './graphql-error-json.js';
import { GraphQLResponseError } from './graphql-response-error.js';
import { complainsOfRequest, LOST_BODY_HINT } from './lost-body.js';
import { defineUnlisted, type ResponseDetails } from './response-details.js';

/**
 * Error classes by the server's error codes. The first error of a reply that has one of these codes is thrown as
 * `new Class(message, extensions.details)`. Any subclass of `Error` will do, and is given the fields of a
 * {@link ClientError}.
 */
export type ErrorMap = Readonly<Record<string, new (message: string, details: never) => Error>>;

export interface ErrorMapping {
  readonly errorMap?: ErrorMap;
  getErrorCode(error: GraphQLErrorJson): string | undefined;
}

export interface ErrorReply extends Partial<ResponseDetails> {
  readonly errors?: readonly GraphQLErrorJson[];
  readonly data?: unknown;
  readonly redirected?: boolean;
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
  const mayHaveLostBody = reply.redirected === true && !reply.data && complainsOfRequest(main);
  const hint = mayHaveLostBody ? `\n${LOST_BODY_HINT}` : '';
  const error: Error & Partial<ClientError> = MappedClass
    ? new MappedClass(main.message + hint, details)
    : new GraphQLResponseError(errors.map(({ message }) => message).join('\n') + hint);

  // A class may have set these itself: its own values stand.
  error.code ??= code;
  error.details ??= details;
  error.data ??= reply.data;
  error.status ??= reply.status;
  error.graphQLErrors = reply.errors;
  const { status, headers, extensions } = reply;
  if (headers && !hasResponseOfItsOwn(error)) defineUnlisted(error, 'response', { status, headers, extensions });
  return error;
}

/** A field that a class declares and leaves `undefined` is there to be filled. A getter is not. */
function hasResponseOfItsOwn(error: Error & { response?: unknown }): boolean {
  return error.response !== undefined || 'response' in Object.getPrototypeOf(error);
}
