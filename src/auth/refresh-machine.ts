import { SessionResetError } from '../errors/session-reset-error.js';
import { TokenRefreshError } from '../errors/token-refresh-error.js';
import { Deadline } from '../runtime/deadline.js';
import { defer } from '../runtime/deferred.js';
import { isThenable } from '../runtime/maybe-promise.js';
import type { AuthSessionOptions } from './auth-session-options.js';
import { Dependants, type Dependant, type Waiter } from './dependants.js';
import { ExpiryClock } from './expiry-clock.js';
import { RefreshHistory } from './refresh-history.js';
import {
  hookWasCalled,
  type Refresh,
  type RefreshOutcome,
  type RefreshStage,
  type RefreshState,
} from './refresh-state.js';
import { endsRefresh, type Acceptance } from './socket-acceptance.js';
import type { Renewal, Ticket } from './ticket.js';

type Settings = AuthSessionOptions & Required<Pick<AuthSessionOptions, 'refreshTimeoutMs' | 'refreshAheadMs'>>;

const IDLE: RefreshState = { stage: 'idle' };
const REPLACED: RefreshOutcome = { result: 'replaced' };

function failedWith(cause: unknown): RefreshOutcome {
  const failure = new TokenRefreshError('The token refresh failed. The cause of this error says why.', { cause });
  return { result: 'failed', failure };
}

/**
 * A session's one refresh at a time:
 *
 *     idle → awaiting-lock → checking → calling-hook → awaiting-hook → awaiting-signal… → idle
 *
 * Each event is a method. The private ones come from a refresh's own asynchronous steps, which may outlive it. They
 * name their refresh, and do nothing once it has ended, so that an old hook cannot touch a newer refresh.
 */
export class RefreshMachine {
  readonly settings: Settings;
  readonly history = new RefreshHistory();
  #state = IDLE;
  #resetController = new AbortController();
  readonly #dependants = new Dependants();
  readonly #clock: ExpiryClock;

  constructor(settings: Settings) {
    this.settings = settings;
    this.#clock = new ExpiryClock(settings.refreshAheadMs);
  }

  /** Aborts at the next reset. */
  get resetSignal(): AbortSignal {
    return this.#resetController.signal;
  }

  get isRefreshing(): boolean {
    return this.#running() !== undefined;
  }

  get isCallingHook(): boolean {
    return this.#state.stage === 'calling-hook';
  }

  isRefreshingFor(ticket: Ticket): boolean {
    return this.#running()?.ticket === ticket;
  }

  /** Whether credentials that have just been read are being replaced, or were while they were being read. */
  isStale(ticket: Ticket): boolean {
    return this.isRefreshing || ticket.generation !== this.history.generation;
  }

  /** Has a reset cancel `dependant`. With a `waiter`, also tells it of the running refresh's end. */
  join(dependant: Dependant, waiter?: Waiter): void {
    this.#dependants.add(dependant, waiter);
    this.#running()?.deadline.watch();
  }

  leave(dependant: Dependant): void {
    this.#dependants.remove(dependant);
    // Other holders may be waiting for the lock. Without one, a refresh that nobody waits for needs no timer.
    const nobodyWaits = this.#dependants.isEmpty && !this.settings.lock;
    if (nobodyWaits && this.#state.stage !== 'idle') this.#state.refresh.deadline.unwatch();
  }

  /** The server has refused a ticket. That starts a refresh, unless one is running or has ended since it was read. */
  refused(ticket: Ticket, renewal: Renewal): void {
    const running = this.#running();
    if (running) running.urgency = 'needed';
    else if (this.history.standingOf(ticket).name === 'current') this.#start({ ticket, renewal, urgency: 'needed' });
  }

  /** A ticket that is not stale expires in `msLeft`. That starts a refresh if it is soon enough. */
  expiresIn(msLeft: number, ticket: Ticket, renewal: Renewal): void {
    if (this.#clock.isDue(msLeft)) this.#start({ ticket, renewal, urgency: msLeft > 0 ? 'precaution' : 'needed' });
  }

  signalledSuccess(): void {
    this.#end(this.#running(), REPLACED);
  }

  signalledFailure(cause: unknown): void {
    this.#end(this.#running(), failedWith(cause));
  }

  /** The server has accepted a socket in place of the one that had `refusedTicket`. */
  socketAccepted(refusedTicket: Ticket, acceptance: Acceptance): void {
    const state = this.#state;
    if (state.stage === 'idle' || state.refresh.ticket !== refusedTicket) return;
    if (endsRefresh(acceptance, state.stage)) this.#end(state.refresh, REPLACED);
  }

  reset(): void {
    const error = new SessionResetError('The session was reset, so what belonged to its last user was cancelled.');
    // Removed first, so that they hear of the reset and not of a failed refresh.
    const dependants = this.#dependants.removeAll();
    this.#end(this.#running(), failedWith(error));
    this.history.recordReset();

    const lastController = this.#resetController;
    this.#resetController = new AbortController();
    for (const dependant of dependants) dependant.cancel(error);
    lastController.abort(error);
  }

  #start(cause: Pick<Refresh, 'ticket' | 'renewal' | 'urgency'>): void {
    const deadline = new Deadline(this.settings.refreshTimeoutMs, () => this.#timedOut(refresh));
    const refresh: Refresh = { ...cause, deadline, renewedByHook: defer() };
    this.#state = { stage: 'awaiting-lock', refresh };
    deadline.watch();
    this.#holdLockFor(refresh).catch((error: unknown) => this.#threw(refresh, error));
  }

  async #holdLockFor(refresh: Refresh): Promise<void> {
    // A tick later, so that whoever started the refresh is waiting for it before it can end.
    await Promise.resolve();
    const task = (): Promise<boolean> => {
      this.#lockGranted(refresh).catch((error: unknown) => this.#threw(refresh, error));
      return refresh.renewedByHook.promise;
    };
    const { lock } = this.settings;
    await (lock ? lock(task, refresh.ticket) : task());
    // A lock that resolves without letting the hook run knows that another holder has refreshed.
    if (this.#state.stage !== 'idle' && !hookWasCalled(this.#state.stage)) this.#foundReplaced(refresh);
  }

  async #lockGranted(refresh: Refresh): Promise<void> {
    if (!this.#advance(refresh, 'checking')) return;
    if (await refresh.renewal.isReplaced?.()) this.#foundReplaced(refresh);
    else await this.#foundUnchanged(refresh);
  }

  #foundReplaced(refresh: Refresh): void {
    this.#end(refresh, REPLACED);
  }

  async #foundUnchanged(refresh: Refresh): Promise<void> {
    if (!this.#advance(refresh, 'calling-hook')) return;
    const returned = refresh.renewal.callHook(this.resetSignal);
    if (!isThenable(returned)) {
      this.#advance(refresh, 'awaiting-signal');
      return;
    }
    this.#advance(refresh, 'awaiting-hook');
    await returned;
    await this.#hookResolved(refresh);
  }

  async #hookResolved(refresh: Refresh): Promise<void> {
    const { hasChanged } = refresh.ticket;
    // Cookies cannot be compared, so there the hook is taken at its word.
    if (!hasChanged || (await hasChanged())) this.#end(refresh, REPLACED);
    else this.#advance(refresh, 'awaiting-signal-after-promise');
  }

  /** The lock, the hook, or a read of the credentials threw or rejected. */
  #threw(refresh: Refresh, error: unknown): void {
    this.#end(refresh, failedWith(error));
  }

  #timedOut(refresh: Refresh): void {
    const failure = new TokenRefreshError(
      'The token refresh timed out: onTokenExpired gave no signal, or its request is authenticated.',
    );
    this.#end(refresh, { result: 'failed', failure });
  }

  /** Moves a refresh to its next stage. Returns `false` if it has ended meanwhile. */
  #advance(refresh: Refresh, stage: RefreshStage): boolean {
    if (this.#state.stage === 'idle' || this.#state.refresh !== refresh) return false;
    this.#state = { stage, refresh };
    return true;
  }

  /** The one way back to `idle`. Does nothing unless `refresh` is the running one. */
  #end(refresh: Refresh | undefined, outcome: RefreshOutcome): void {
    const state = this.#state;
    if (state.stage === 'idle' || state.refresh !== refresh) return;
    this.#state = IDLE;
    refresh.deadline.unwatch();
    refresh.renewedByHook.resolve(outcome.result === 'replaced' && hookWasCalled(state.stage));
    this.history.recordRefresh(outcome, state.stage);
    this.#clock.refreshEnded();

    const failsWaiters = outcome.result === 'failed' && refresh.urgency === 'needed';
    this.#dependants.releaseWaiters(failsWaiters ? outcome.failure : undefined);
  }

  /** The running refresh, if any. One whose deadline passed while it had no timer times out now. */
  #running(): Refresh | undefined {
    if (this.#state.stage !== 'idle' && this.#state.refresh.deadline.hasPassed) this.#timedOut(this.#state.refresh);
    return this.#state.stage === 'idle' ? undefined : this.#state.refresh;
  }
}
