import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import type { ErrorReply } from '../errors/map-error.js';
import type { PreparedDocument } from './document.js';

/**
 * Whether a reply with errors shows that no part of a mutation ran. Root fields run in order, so that is
 * when no field has a value and the only field that was reached, if any, is the first.
 */
export function nothingRan({ rootFields = [] }: PreparedDocument, { data, errors = [] }: ErrorReply): boolean {
  const [first] = rootFields;
  // A key that is selected again later may run in the later place, if `@skip` takes out the first.
  const firstRunsFirst = first !== undefined && rootFields.lastIndexOf(first) === 0;
  const isAtFirstField = ({ path }: GraphQLErrorJson): boolean =>
    firstRunsFirst && path?.length === 1 && path[0] === first;

  const executionErrors = errors.filter(({ path }) => path?.length);
  if (!executionErrors.every(isAtFirstField)) return false;

  const executionBegan = executionErrors.length > 0;
  return Object.entries(data ?? {}).every(([key, value]) => {
    if (key === '__typename') return true;
    // Once execution has begun, a later field that is null without an error has run and returned null.
    return value === null && (!executionBegan || key === first);
  });
}
