import { withAll, type MaybePromise } from '../runtime/maybe-promise.js';
import type { Authentication } from './authentication.js';
import type { RefreshMachine } from './refresh-machine.js';
import type { Ticket } from './ticket.js';

/** What one try of an authenticated request is sent with. */
export interface Credentials {
  readonly ticket: Ticket;
  /** Absent with cookies, and when `getAccessToken` has none. */
  readonly token?: string;
  /** In milliseconds since 1970, if the session knows. */
  readonly expiresAt?: number;
}

/** Asks for the token and its expiry. The ticket is dated from before, so that a refresh meanwhile makes it stale. */
export function readCredentials(
  machine: RefreshMachine,
  authentication: Authentication | undefined,
): MaybePromise<Credentials> {
  const readInGeneration = machine.history.generation;
  const readAt = Date.now();
  const byHeader = authentication?.type === 'headers' ? authentication : undefined;

  return withAll([byHeader?.getAccessToken(), machine.settings.expiresAt?.()], ([token, expiry]) => {
    const expiresAt = toTime(expiry);
    if (!byHeader) return { ticket: { carrier: 'request', readInGeneration, readAt }, expiresAt };

    // `null`, `undefined` and '' are all the same lack of a token.
    const hasChanged = async (): Promise<boolean> => ((await byHeader.getAccessToken()) ?? '') !== (token ?? '');
    const ticket: Ticket = { carrier: 'request', readInGeneration, readAt, hasChanged };
    return { ticket, token: token ?? undefined, expiresAt };
  });
}

/** Whether the session now reports a later expiry than these credentials had, which shows that they were replaced. */
export async function expiryHasMoved(machine: RefreshMachine, { expiresAt = Infinity }: Credentials): Promise<boolean> {
  return (toTime(await machine.settings.expiresAt?.()) ?? 0) > expiresAt;
}

function toTime(expiry: number | Date | null | undefined): number | undefined {
  const time = Number(expiry ?? NaN);
  return Number.isNaN(time) || time === 0 ? undefined : time;
}
