import type { ErrorReply } from '../errors/map-error.js';
import type { PreparedDocument } from './document.js';

/**
 * Whether a reply with errors shows that no part of a mutation ran. Root fields run in order, so that is
 * when no field has a value and the only field that was reached, if any, is the first.
 */
export function nothingRan({ rootFields }: PreparedDocument, { data, errors = [] }: ErrorReply): boolean {
  const first = rootFields?.[0];
  const reachedFirst = errors.some(({ path }) => path?.length);
  return (
    errors.every(({ path }) => !path?.length || (path.length === 1 && path[0] === first)) &&
    // Once execution has begun, a later field that is null without an error has run and returned null.
    Object.entries(data ?? {}).every(
      ([key, value]) => key === '__typename' || (value === null && (!reachedFirst || key === first)),
    )
  );
}
