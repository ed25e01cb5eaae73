import { SessionResetError } from '../errors/session-reset-error.js';
import { TokenRefreshError } from '../errors/token-refresh-error.js';
import { abortWith } from '../runtime/abort.js';
import { defer } from '../runtime/deferred.js';
import { warn } from '../runtime/guard.js';
import { Heartbeat } from '../runtime/heartbeat.js';
import { isThenable } from '../runtime/maybe-promise.js';
import type { AuthSessionOptions } from './auth-session-options.js';
import { Dependants, type Dependant, type Waiter } from './dependants.js';
import { ExpiryClock } from './expiry-clock.js';
import { explainWait } from './explain-wait.js';
import { RefreshHistory } from './refresh-history.js';
import type { RefusedCredentials } from './refresh-lock.js';
import {
  hookWasCalled,
  type Refresh,
  type RefreshOutcome,
  type RefreshStage,
  type RefreshState,
} from './refresh-state.js';
import { RefreshTimers } from './refresh-timers.js';
import { endsRefresh, type Acceptance } from './socket-acceptance.js';
import type { Renewal, Ticket } from './ticket.js';

type Settings = AuthSessionOptions & Required<Pick<AuthSessionOptions, 'refreshTimeoutMs' | 'refreshAheadMs'>>;

const IDLE: RefreshState = { stage: 'idle' };
const REPLACED: RefreshOutcome = { result: 'replaced' };

function failedWith(cause: unknown): RefreshOutcome {
  const failure = new TokenRefreshError('The token refresh failed. The cause of this error says why.', { cause });
  return { result: 'failed', failure };
}

/** A lock can spare the hook too, so it compares credentials only where the renewal would. */
function whatLockMayAsk({ ticket, renewal }: Refresh): RefusedCredentials {
  const { readAt, hasChanged } = ticket;
  if (!hasChanged) return { readAt };
  return { readAt, hasChanged: renewal.isReplacedAlready ?? (() => Promise.resolve(false)) };
}

/**
 * A session's one refresh at a time:
 *
 *     idle → awaiting-lock → checking → calling-hook ┬→ awaiting-hook → awaiting-signal-after-promise
 *                                                    └→ awaiting-signal
 *
 * It can end, and so return to `idle`, at any stage. Each event is a method. The private ones come from a refresh's own
 * asynchronous steps, which may outlive it, so they name their refresh and do nothing once it has ended. A signal names
 * none: it ends whichever refresh is running.
 */
export class RefreshMachine {
  readonly settings: Settings;
  readonly history = new RefreshHistory();
  #state = IDLE;
  #resetController = new AbortController();
  readonly #dependants = new Dependants();
  readonly #clock: ExpiryClock;
  /** The stages at which this session has said that a refresh is stuck. */
  readonly #warnedAt = new Set<RefreshStage>();

  constructor(settings: Settings) {
    this.settings = settings;
    this.#clock = new ExpiryClock(settings.refreshAheadMs);
  }

  /** Aborts at the next reset. */
  get resetSignal(): AbortSignal {
    return this.#resetController.signal;
  }

  get isRefreshing(): boolean {
    return this.#state.stage !== 'idle';
  }

  get isCallingHook(): boolean {
    return this.#state.stage === 'calling-hook';
  }

  isRefreshingFor(ticket: Ticket): boolean {
    return this.#running?.ticket === ticket;
  }

  /** Whether credentials that have just been read are being replaced, or were while they were being read. */
  isStale(ticket: Ticket): boolean {
    return this.isRefreshing || ticket.readInGeneration !== this.history.generation;
  }

  /** Has `dependant` told of the next reset. Everyone registers before reading credentials. */
  register(dependant: Dependant): void {
    const running = this.#running;
    // A refresh has no timer while the session has no dependants, so its time may have run out unnoticed.
    if (running?.timers.hasTimedOut) this.#timedOut(running);
    else running?.timers.watch();
    this.#dependants.add(dependant);
    this.#noteIfCallOfHook(dependant);
  }

  unregister(dependant: Dependant): void {
    this.#dependants.remove(dependant);
    if (this.#running?.callsSinceHook.delete(dependant)) this.#running.timers.expectProgress();
    // A timer would keep the process alive for nobody. With a lock, other holders may be waiting for it. With a
    // heartbeat, the timers have to stay in the request that runs the refresh.
    const needsTimers = !this.#dependants.isEmpty || Boolean(this.settings.lock) || Boolean(this.#running?.heartbeat);
    if (!needsTimers) this.#running?.timers.unwatch();
  }

  /** Calls `waiter` when the running refresh ends, unless its registered `dependant` is gone by then. */
  whenRefreshEnds(dependant: Dependant, waiter: Waiter): void {
    this.#dependants.setWaiter(dependant, waiter);
    this.#running?.heartbeat?.watch(() => this.#abandoned());
  }

  /** The server has refused a ticket. That starts a refresh, unless one is running or has ended since it was read. */
  refused(ticket: Ticket, renewal: Renewal): void {
    const running = this.#running;
    if (running) running.urgency = 'needed';
    else if (this.history.standingOf(ticket).name === 'current') this.#start({ ticket, renewal, urgency: 'needed' });
  }

  /** A ticket that is not stale expires in `msLeft`. That starts a refresh if it is soon enough. */
  refreshIfDue(msLeft: number, ticket: Ticket, renewal: Renewal): void {
    if (this.#clock.isDue(msLeft)) this.#start({ ticket, renewal, urgency: msLeft > 0 ? 'precaution' : 'needed' });
  }

  signalledSuccess(): void {
    this.#end(this.#running, REPLACED);
  }

  signalledFailure(cause: unknown): void {
    this.#end(this.#running, failedWith(cause));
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
    this.#end(this.#running, failedWith(error));
    this.history.recordReset();

    const lastController = this.#resetController;
    this.#resetController = new AbortController();
    for (const dependant of dependants) dependant.onSessionReset(error);
    abortWith(lastController, error);
  }

  #start(cause: Pick<Refresh, 'ticket' | 'renewal' | 'urgency'>, heartbeat = Heartbeat.startIfNeeded()): void {
    const timers = new RefreshTimers(this.settings.refreshTimeoutMs, {
      timedOut: () => this.#timedOut(refresh),
      stalled: () => this.#stalled(refresh),
    });
    const refresh: Refresh = { ...cause, timers, heartbeat, callsSinceHook: new Map(), ended: defer() };
    this.#state = { stage: 'awaiting-lock', refresh };
    timers.watch();
    this.#holdLockFor(refresh).catch((error: unknown) => this.#threw(refresh, error));
  }

  async #holdLockFor(refresh: Refresh): Promise<void> {
    // A tick later, so that whoever started the refresh is waiting for it before it can end.
    await Promise.resolve();
    const task = (): Promise<boolean> => {
      this.#lockGranted(refresh).catch((error: unknown) => this.#threw(refresh, error));
      return refresh.ended.promise;
    };
    const { lock } = this.settings;
    await (lock ? lock(task, whatLockMayAsk(refresh)) : task());
    // A lock that resolves without letting the hook run knows that another holder has refreshed.
    const stage = this.#stageOf(refresh);
    if (stage && !hookWasCalled(stage)) this.#foundReplaced(refresh);
  }

  async #lockGranted(refresh: Refresh): Promise<void> {
    if (!this.#advance(refresh, 'checking')) return;
    if (await refresh.renewal.isReplacedAlready?.()) this.#foundReplaced(refresh);
    else await this.#callHook(refresh);
  }

  #foundReplaced(refresh: Refresh): void {
    this.#end(refresh, REPLACED);
  }

  async #callHook(refresh: Refresh): Promise<void> {
    if (!this.#advance(refresh, 'calling-hook')) return;
    const returned = refresh.renewal.onTokenExpired(this.resetSignal);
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
    const stage = this.#stageOf(refresh);
    if (!stage) return;
    const { text } = explainWait(refresh, stage);
    const failure = new TokenRefreshError(
      `The token refresh timed out after ${this.settings.refreshTimeoutMs} ms. ${text}`,
    );
    this.#end(refresh, { result: 'failed', failure });
  }

  /** The request that ran the refresh has ended. The one that noticed starts it over, and all go on waiting. */
  #abandoned(): void {
    if (!this.#running) return;
    const { ticket, renewal, urgency, heartbeat } = this.#running;
    heartbeat?.beatHere();
    this.#start({ ticket, renewal, urgency }, heartbeat);
  }

  #stalled(refresh: Refresh): void {
    const stage = this.#stageOf(refresh);
    if (!stage || this.#warnedAt.has(stage)) return;
    const { text, looksStuck } = explainWait(refresh, stage);
    if (!looksStuck) return;
    this.#warnedAt.add(stage);
    warn(`A token refresh seems stuck. ${text}`);
  }

  #noteIfCallOfHook(dependant: Dependant): void {
    const state = this.#state;
    if (state.stage === 'idle' || !hookWasCalled(state.stage)) return;
    if (!this.isCallingHook && dependant.heldCall === undefined) return;
    state.refresh.callsSinceHook.set(dependant, this.isCallingHook ? 'hook' : 'unknown');
    state.refresh.timers.expectProgress();
  }

  /** Moves a refresh to its next stage. Returns `false` if it has ended meanwhile. */
  #advance(refresh: Refresh, stage: RefreshStage): boolean {
    if (!this.#stageOf(refresh)) return false;
    this.#state = { stage, refresh };
    refresh.timers.progressed();
    return true;
  }

  /** The one way back to `idle`. Does nothing unless `refresh` is the running one. */
  #end(refresh: Refresh | undefined, outcome: RefreshOutcome): void {
    const state = this.#state;
    if (state.stage === 'idle' || state.refresh !== refresh) return;
    this.#state = IDLE;
    refresh.timers.unwatch();
    refresh.heartbeat?.stop();
    refresh.ended.resolve(outcome.result === 'replaced' && hookWasCalled(state.stage));
    this.#clock.refreshEnded();

    // A failed precaution changes nothing: the token is still good, and its expiry will get a refresh of its own.
    const isFailedPrecaution = outcome.result === 'failed' && refresh.urgency === 'precaution';
    if (!isFailedPrecaution) this.history.recordRefresh(outcome, state.stage);
    this.#dependants.releaseWaiters(outcome.result === 'failed' && !isFailedPrecaution ? outcome.failure : undefined);
  }

  get #running(): Refresh | undefined {
    return this.#state.stage === 'idle' ? undefined : this.#state.refresh;
  }

  /** Gives `undefined` once `refresh` has ended. */
  #stageOf(refresh: Refresh): RefreshStage | undefined {
    return this.#state.stage !== 'idle' && this.#state.refresh === refresh ? this.#state.stage : undefined;
  }
}
