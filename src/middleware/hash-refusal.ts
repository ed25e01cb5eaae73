import { readErrorCode } from '../errors/map-error.js';
import { isRateLimited, type Reply } from './rate-limit.js';

/**
 * Why a request with a hash and no text came to nothing.
 *
 * - `miss`: the server knows persisted queries, but not this one.
 * - `unsupported`: it says that it has none.
 * - `needs-text`: it turned the request away for having no text.
 * - `unexplained`: that may be the reason, but the operation may also have run.
 */
export type HashRefusal = 'miss' | 'unsupported' | 'needs-text' | 'unexplained';

/** Servers have no code for this. Each pattern is narrow, because a mutation is sent again on its word. */
const TEXT_IS_MISSING = [
  /\b(must provide|missing|no|non-empty)( an?| the)?( graphql)? \W?query\b/i,
  /^\W*(an? |the )?(graphql )?(key |field |parameter )?\W?query\W?( string| attribute| field| parameter)? (is required|is missing|not found|must be|cannot be empty)/i,
  /\bkey \W+query\W+ not found|\bparameter query or\b|parameters: \W+query\b/i,
  /^(unknown query|no operation provided)$/i,
  /^syntax error: unexpected <EOF>/i,
];

/** Codes that say nothing of their own, unlike that of an expired token. */
const GENERAL_CODE = /BAD.?REQUEST|PARSE|SYNTAX|VALIDATION|INTERNAL/i;

/** `undefined` if the reply is the operation's own answer, or a failure that has nothing to do with the hash. */
export function readHashRefusal(reply: Reply): HashRefusal | undefined {
  const { status, data, errors = [], body } = reply;
  // An error with a path comes from a resolver, so the operation has run.
  if (data || errors.some(({ path }) => path?.length) || isRateLimited(reply)) return undefined;

  // Apollo Server and Yoga send a code and a message, Mercurius the message alone. The status says nothing.
  const says = (code: string, message: string): boolean =>
    errors.some((error) => readErrorCode(error) === code || error.message === message);
  if (says('PERSISTED_QUERY_NOT_FOUND', 'PersistedQueryNotFound')) return 'miss';
  if (says('PERSISTED_QUERY_NOT_SUPPORTED', 'PersistedQueryNotSupported')) return 'unsupported';

  const texts = body === undefined ? errors.map(({ message }) => message) : [body];
  if (status <= 500 && texts.some((text) => TEXT_IS_MISSING.some((pattern) => pattern.test(text)))) return 'needs-text';

  const isBadRequest = status === 400 || status === 422;
  // With no GraphQL response, a bad request never reached execution.
  if (isBadRequest) return body === undefined ? 'unexplained' : 'needs-text';

  const codes = errors.map(readErrorCode);
  const isGeneralError = codes.length > 0 && codes.every((code) => code === undefined || GENERAL_CODE.test(code));
  return isGeneralError && (status === 200 || status === 500) ? 'unexplained' : undefined;
}
