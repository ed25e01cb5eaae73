import { isThenable } from '../runtime/maybe-promise.js';
import { SessionResetError } from '../errors/session-reset-error.js';
import { TokenRefreshError } from '../errors/token-refresh-error.js';
import { startTimer, type Timer } from '../runtime/timer.js';
import type { AuthSessionOptions } from './auth-session-options.js';
import type { Expiry } from './expiry.js';

/** Shared by the calls that one refresh releases, so that each can leave after the one before. */
export interface Line {
  last?: Promise<unknown>;
}

export type Waiter = (failure: TokenRefreshError | undefined, line: Line) => void;

/** An authenticated call or an active socket: a function that a reset calls to cancel it. */
export type Member = (error: SessionResetError) => void;

export interface Refresh {
  readonly expiry: Expiry;
  /** Absent until the hook runs. `calling` lasts while it is on the stack, `pending` until its promise settles. */
  phase?: 'calling' | 'pending' | 'returned';
  /** Only the first call counts, so nothing that an old hook does later can end a newer refresh. */
  readonly end: (failure?: TokenRefreshError) => void;
}

export function refreshFailure(cause?: unknown): TokenRefreshError {
  return new TokenRefreshError('The token refresh failed.', { cause });
}

/** Lets one refresh run at a time, and holds back those who need its outcome. */
export class RefreshGate {
  /** Grows whenever a refresh ends or the session is reset. Credentials are remembered by it. */
  generation = 0;
  /** The generation that the last run of the hook began. Credentials that were only found may have expired too. */
  renewedAt = 0;
  /** Aborts when the current user's session is reset. */
  user = new AbortController();
  declare readonly options: AuthSessionOptions & { refreshTimeoutMs: number; refreshAheadMs: number };
  /** In the order they joined, which is the order in which the waiting ones are released. */
  readonly #members = new Map<Member, Waiter | undefined>();
  #refresh?: Refresh;
  #deadline = 0;
  #timer: Timer;
  /** The running refresh began ahead of expiry and nothing has been refused yet, so its failure harms nobody. */
  #optional?: boolean;
  #replacedAt = 0;
  #failure?: TokenRefreshError;
  /** Until when a token that looks due is put down to a wrong clock. */
  #distrustUntil = 0;

  constructor(options: RefreshGate['options']) {
    this.options = options;
  }

  /** The refresh that is running, if any. */
  get refresh(): Refresh | undefined {
    if (this.#refresh && performance.now() > this.#deadline) this.#timeOut();
    return this.#refresh;
  }

  /** Adds a member, or with `waiter` has it wait for the running refresh. */
  join(member: Member, waiter = this.#members.get(member)): void {
    this.#members.set(member, waiter);
    this.#startTimer();
  }

  leave(member: Member): void {
    this.#members.delete(member);
    // A refresh that nobody depends on keeps no process alive. Its deadline is checked on the next use.
    if (this.#refresh && !this.#members.size && !this.options.lock) this.#stopTimer();
  }

  /**
   * Starts a refresh if these credentials need one. Afterwards either a refresh is running or the
   * credentials have been replaced, unless their own refresh failed: then that failure is returned.
   */
  recover(expiry: Expiry): TokenRefreshError | undefined {
    if (this.refresh) this.#optional = false;
    else if (expiry.generation === this.generation) this.#start(expiry);
    else if (expiry.generation >= this.#replacedAt) return this.#failure;
    return undefined;
  }

  /**
   * Starts a refresh if the token is about to expire. A token that looks due straight after a refresh
   * means that the clock is wrong, so the clock is ignored until a token looks good again.
   */
  refreshAhead(msLeft: number, expiry: Expiry): void {
    if (msLeft > this.options.refreshAheadMs) this.#distrustUntil = 0;
    else if (performance.now() < this.#distrustUntil) this.#distrustUntil = Infinity;
    else this.#start(expiry, msLeft > 0);
  }

  reset(): void {
    const error = new SessionResetError('The session was reset.');
    const { user } = this;
    const members = [...this.#members.keys()];
    this.#members.clear();
    this.#refresh?.end(refreshFailure());
    this.generation++;
    this.user = new AbortController();
    for (const cancel of members) cancel(error);
    user.abort(error);
  }

  #start(expiry: Expiry, optional?: boolean): void {
    const { lock, refreshTimeoutMs } = this.options;
    let unlock: (renewed: boolean) => void;
    const ended = new Promise<boolean>((resolve) => (unlock = resolve));
    const end = (failure?: TokenRefreshError): void => {
      unlock(!!refresh.phase && !failure);
      if (this.#refresh === refresh) this.#release(refresh, failure);
    };
    const fail = (cause: unknown): void => {
      end(refreshFailure(cause));
    };
    const task = (): Promise<boolean> => {
      this.#renew(refresh).catch(fail);
      return ended;
    };
    const refresh: Refresh = { expiry, end };
    this.#refresh = refresh;
    this.#optional = optional;
    this.#deadline = performance.now() + (refreshTimeoutMs || Infinity);
    this.#startTimer();
    // A tick later, so that whoever reported the expiry is waiting before the refresh can end.
    Promise.resolve()
      .then(() => (lock ? lock(task, expiry) : task()))
      .then(() => {
        if (!refresh.phase) end();
      }, fail);
  }

  async #renew(refresh: Refresh): Promise<void> {
    const { isReplaced, hasChanged, renew } = refresh.expiry;
    if (this.#refresh === refresh && (await isReplaced?.())) refresh.end();
    if (this.#refresh !== refresh) return;

    refresh.phase = 'calling';
    const result = renew(this.user.signal);
    if (isThenable(result)) {
      refresh.phase = 'pending';
      await result;
      // An async hook that only hands the work to something else resolves before the token changes.
      if (!hasChanged || (await hasChanged())) refresh.end();
    }
    refresh.phase = 'returned';
  }

  #release({ phase }: Refresh, failure?: TokenRefreshError): void {
    const harm = this.#optional ? undefined : failure;
    this.#stopTimer();
    this.#refresh = undefined;
    this.#distrustUntil = performance.now() + 30_000;
    this.#failure = failure;
    this.generation++;
    if (!failure) this.#replacedAt = this.generation;
    if (phase) this.renewedAt = this.generation;

    const line: Line = {};
    for (const [member, waiter] of this.#members) {
      this.#members.set(member, undefined);
      waiter?.(harm, line);
    }
  }

  #startTimer(): void {
    if (this.refresh) this.#timer ??= startTimer(this.#timeOut, Math.max(this.#deadline - performance.now(), 1));
  }

  #stopTimer(): void {
    clearTimeout(this.#timer);
    this.#timer = undefined;
  }

  readonly #timeOut = (): void => {
    this.#refresh?.end(
      new TokenRefreshError(
        'The token refresh timed out: onTokenExpired gave no signal, or its request is authenticated.',
      ),
    );
  };
}
