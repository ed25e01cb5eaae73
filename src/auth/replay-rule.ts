import type { TokenRefreshError } from '../errors/token-refresh-error.js';
import type { RefreshMachine } from './refresh-machine.js';
import type { Ticket } from './ticket.js';

/** One try that the server refused as expired. */
export interface Refusal {
  readonly ticket: Ticket;
  readonly refusedInGeneration: number;
  /** Whether sending again is sure not to run anything twice. */
  readonly resendIsSafe: boolean;
}

/** With `needsRefresh`, the one who asked reports the ticket to the machine, which starts or joins a refresh. */
export type Verdict =
  /** The credentials have been replaced already: send again with the new ones. */
  | { readonly action: 'replay'; readonly needsRefresh: false }
  /** Send again after the refresh. */
  | { readonly action: 'wait'; readonly needsRefresh: true }
  /** Give the caller `failure`, or without one the server's own error. */
  | { readonly action: 'fail'; readonly needsRefresh: boolean; readonly failure?: TokenRefreshError };

const WAIT: Verdict = { action: 'wait', needsRefresh: true };

/** What to do about a refusal, given the earlier refusals of the same operation. It changes nothing itself. */
export function decideReplay(machine: RefreshMachine, refusal: Refusal, earlier: readonly Refusal[]): Verdict {
  // A further refresh would be no more use than the one that has just happened.
  if (spendsTheReplay(machine, refusal.ticket, earlier)) return { action: 'fail', needsRefresh: false };
  // This operation is over, but the next one needs new credentials.
  if (!refusal.resendIsSafe) return { action: 'fail', needsRefresh: true };
  if (machine.isRefreshing) return WAIT;

  const standing = machine.history.standingOf(refusal.ticket);
  switch (standing.name) {
    case 'current':
      return WAIT;
    case 'replaced':
      return { action: 'replay', needsRefresh: false };
    case 'refresh-failed':
      return { action: 'fail', needsRefresh: false, failure: standing.failure };
  }
}

/** Whether the server refuses this operation whatever the credentials, so that nothing is wrong with them. */
export function isFinal(verdict: Verdict): boolean {
  return verdict.action === 'fail' && !verdict.needsRefresh && !verdict.failure;
}

/** An operation gets one replay with renewed credentials. This says whether a try with `ticket` is that one. */
export function spendsTheReplay(machine: RefreshMachine, ticket: Ticket, earlier: readonly Refusal[]): boolean {
  const [first] = earlier;
  if (!first) return false;
  return ticket.carrier === 'socket'
    ? socketTrySpendsIt(machine, ticket, first)
    : requestTrySpendsIt(machine, ticket, earlier);
}

/**
 * A request's second try is its replay. Under a lock, that try may carry what another holder left, which can have
 * expired too. So it is free, unless this session's own hook has run since the first try's credentials were read.
 */
function requestTrySpendsIt(machine: RefreshMachine, ticket: Ticket, earlier: readonly Refusal[]): boolean {
  const [first, second] = earlier;
  if (!machine.settings.lock || !first || second) return true;
  return machine.history.hookLastRanBetween(first.ticket.readInGeneration, ticket.readInGeneration);
}

/**
 * A socket reconnects during a refresh too, with the old credentials, and those tries are free. So are tries with the
 * result of a refresh from before the first refusal: a socket can sit idle for so long that this has expired as well.
 */
function socketTrySpendsIt(machine: RefreshMachine, ticket: Ticket, first: Refusal): boolean {
  return machine.history.hookLastRanBetween(first.refusedInGeneration, ticket.readInGeneration);
}
