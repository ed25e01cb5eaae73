import type { TokenRefreshError } from '../errors/token-refresh-error.js';
import { hookWasCalled, type RefreshOutcome, type RefreshStage } from './refresh-state.js';
import type { Ticket } from './ticket.js';

/** What has become of a ticket's credentials since they were read. */
export type Standing =
  /** No refresh has ended since. */
  | { readonly name: 'current' }
  /** A refresh has succeeded since. */
  | { readonly name: 'replaced' }
  /** Every refresh since has failed. */
  | { readonly name: 'refresh-failed'; readonly failure: TokenRefreshError };

/**
 * What a session remembers of its ended refreshes. Time is counted in generations: a new one begins whenever a
 * refresh ends, well or badly, and at each reset. A failed precaution does not count.
 */
export class RefreshHistory {
  #generation = 0;
  /** The generation that the last successful refresh began. */
  #afterLastSuccess = 0;
  /** The generation that the last refresh which got as far as the hook began. */
  #afterLastHookCall = 0;
  #lastHookCallFailed = false;
  #lastFailure?: TokenRefreshError;

  get generation(): number {
    return this.#generation;
  }

  /** Whether the last refresh which got as far as the hook failed. */
  get lastHookCallFailed(): boolean {
    return this.#lastHookCallFailed;
  }

  recordRefresh(outcome: RefreshOutcome, lastStage: RefreshStage): void {
    this.#generation++;
    if (outcome.result === 'replaced') this.#afterLastSuccess = this.#generation;
    else this.#lastFailure = outcome.failure;
    if (!hookWasCalled(lastStage)) return;
    this.#afterLastHookCall = this.#generation;
    this.#lastHookCallFailed = outcome.result === 'failed';
  }

  /** The app replaces the credentials itself when it resets the session. */
  recordReset(): void {
    this.#generation++;
    this.#afterLastSuccess = this.#generation;
  }

  standingOf({ readInGeneration }: Ticket): Standing {
    if (readInGeneration === this.#generation) return { name: 'current' };
    if (readInGeneration < this.#afterLastSuccess || !this.#lastFailure) return { name: 'replaced' };
    return { name: 'refresh-failed', failure: this.#lastFailure };
  }

  /** Whether the last refresh that called the hook ended, well or badly, between these two generations. */
  hookLastRanBetween(earlier: number, later: number): boolean {
    return earlier < this.#afterLastHookCall && this.#afterLastHookCall <= later;
  }
}
