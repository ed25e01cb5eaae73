import type { AuthSession } from '../auth/auth-session.js';
import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { RequestOptions } from '../client/request-options.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import { originalOf } from '../runtime/original.js';

/** Whose calls a `queryFn` or `mutationFn` makes. */
interface Owner {
  readonly session: AuthSession;
  readonly isAuthenticated: boolean;
}

/** On the function, which is the one part of the options that no adapter copies and no app replaces in passing. */
const owners = /* @__PURE__ */ hiddenSlot<Owner>('tanstackOwner');

export function markOwner(call: object, method: UntypedMethod, options: RequestOptions): void {
  const { session, authenticated } = definitionOf(method).defaults;
  owners.set(call, { session, isAuthenticated: Boolean(options.authenticated ?? authenticated) });
}

/** Nothing is known of a function of the app's own, or of hydrated data: either may hold what the user saw. */
export function belongsToAnotherSession(call: unknown, session: AuthSession): boolean {
  const owner = owners.find(call);
  return owner !== undefined && originalOf(owner.session) !== originalOf(session);
}

export function isKnownToBeAuthenticated(call: unknown): boolean {
  return owners.find(call)?.isAuthenticated === true;
}
