import type { ErrorReply } from '../errors/map-error.js';
import type { PreparedDocument } from './document.js';

/**
 * Whether a reply with errors shows that no part of a mutation ran. Root fields run in order, so that is
 * when no field has a value and the only field that was reached, if any, is the first. A key that is
 * selected again later may run in the later place, if `@skip` takes out the first.
 */
export function nothingRan(
  { rootFields: [first, ...later] = [] }: PreparedDocument,
  { data, errors = [] }: ErrorReply,
): boolean {
  const reachedFirst = errors.some(({ path }) => path?.length);
  return (
    errors.every(
      ({ path }) => !path?.length || (path.length === 1 && path[0] === first && !later.includes(first as string)),
    ) &&
    // Once execution has begun, a later field that is null without an error has run and returned null.
    Object.entries(data ?? {}).every(
      ([key, value]) => key === '__typename' || (value === null && (!reachedFirst || key === first)),
    )
  );
}
