import type { TokenRefreshError } from '../errors/token-refresh-error.js';
import type { RefreshMachine } from './refresh-machine.js';
import type { Ticket } from './ticket.js';

/** One try that the server refused as expired. */
export interface Refusal {
  readonly ticket: Ticket;
  /** The session's generation when the refusal came. */
  readonly generation: number;
  /** Whether sending again is sure not to run anything twice. */
  readonly resendIsSafe: boolean;
}

export type Verdict =
  /** The credentials have been replaced already: send again now. */
  | { readonly action: 'replay' }
  /** A refresh is running, or will once the refusal is reported: send again after it. */
  | { readonly action: 'wait' }
  /** Give the caller the server's own error. */
  | { readonly action: 'fail'; readonly reason: 'replay-refused' | 'may-have-run' }
  /** Give the caller the failure of the refresh that was to replace these credentials. */
  | { readonly action: 'fail'; readonly reason: 'refresh-failed'; readonly failure: TokenRefreshError };

/** What to do about a refusal, given the earlier refusals of the same operation. It changes nothing itself. */
export function decideReplay(machine: RefreshMachine, refusal: Refusal, earlier: readonly Refusal[]): Verdict {
  if (countsAsReplay(machine, refusal.ticket, earlier)) return { action: 'fail', reason: 'replay-refused' };
  if (!refusal.resendIsSafe) return { action: 'fail', reason: 'may-have-run' };
  if (machine.isRefreshing) return { action: 'wait' };

  const standing = machine.history.standingOf(refusal.ticket);
  switch (standing.name) {
    case 'current':
      return { action: 'wait' };
    case 'replaced':
      return { action: 'replay' };
    case 'refresh-failed':
      return { action: 'fail', reason: 'refresh-failed', failure: standing.failure };
  }
}

/** An operation gets one replay with renewed credentials. This says whether a try with `ticket` is that one. */
export function countsAsReplay(machine: RefreshMachine, ticket: Ticket, earlier: readonly Refusal[]): boolean {
  const { history, settings } = machine;
  const [first] = earlier;
  if (!first) return false;

  // An idle socket's credentials may be several refreshes old, and it also reconnects while a refresh is running.
  if (ticket.carrier === 'socket') return history.isFromHookCalledSince(first.generation, ticket);

  // What another holder of the lock left may have expired too, so one try with that is free.
  const mayBeFreeTry = settings.lock !== undefined && earlier.length === 1;
  return mayBeFreeTry ? history.isFromHookCalledSince(first.ticket.generation, ticket) : true;
}
