import { startTimer, type Timer } from '../runtime/timer.js';
import { hasPage, isPageHidden, onOnline, onPageShown, onWindowFocused } from './page-events.js';
import type { RefetchTimes } from './query-options.js';

interface Scheduled {
  /** In place of any request under way. */
  fetch(): void;
  warn(message: string): void;
}

type Poll =
  /** A request is under way, or nobody is subscribed. */
  | { readonly stage: 'off' }
  | { readonly stage: 'waiting'; readonly timer: Timer }
  /** Its time came while the page was hidden. */
  | { readonly stage: 'overdue' };

const PAGE_OPTIONS = ['refetchOnFocus', 'refetchOnReconnect', 'pausePollingWhenHidden'] as const;

/** Fetches a watched query again as time passes, and as the page comes and goes. */
export class RefetchSchedule {
  readonly #query: Scheduled;
  #times: RefetchTimes;
  #poll: Poll = { stage: 'off' };
  /** Present between `start` and `stop`. */
  #pageListeners?: (() => void)[];

  constructor(query: Scheduled, times: RefetchTimes) {
    this.#query = query;
    this.#times = times;
  }

  start(): void {
    this.#stopListening();
    this.#pageListeners = this.#listenToPage();
  }

  stop(): void {
    this.#stopListening();
    this.hold();
  }

  setTimes(times: RefetchTimes): void {
    const last = this.#times;
    this.#times = times;
    const pageOptionHasChanged = PAGE_OPTIONS.some((name) => times[name] !== last[name]);
    if (pageOptionHasChanged && this.#pageListeners) this.start();
    const isUnpaused = this.#poll.stage === 'overdue' && !times.pausePollingWhenHidden;
    const intervalHasChanged = this.#poll.stage !== 'off' && times.pollMs !== last.pollMs;
    if (isUnpaused || intervalHasChanged) this.waitForNext();
  }

  /** A request has begun. */
  hold(): void {
    if (this.#poll.stage === 'waiting') clearTimeout(this.#poll.timer);
    this.#poll = { stage: 'off' };
  }

  /** No request is under way. */
  waitForNext(): void {
    this.hold();
    if (!this.#pageListeners) return;
    this.#poll = { stage: 'waiting', timer: startTimer(() => this.#onPollDue(), this.#times.pollMs) };
  }

  #onPollDue(): void {
    if (this.#times.pausePollingWhenHidden && isPageHidden()) this.#poll = { stage: 'overdue' };
    else this.#query.fetch();
  }

  #onReturn(): void {
    const { stage } = this.#poll;
    if (stage === 'overdue' || (stage === 'waiting' && this.#times.refetchOnFocus)) this.#query.fetch();
  }

  #listenToPage(): (() => void)[] {
    const wanted = PAGE_OPTIONS.filter((name) => this.#times[name]);
    if (wanted.length === 0) return [];
    if (!hasPage()) {
      for (const name of wanted) {
        this.#query.warn(
          `The option ${name} has no effect outside a browser. Use this platform's own events to call refetch or set pollMs.`,
        );
      }
      return [];
    }
    return [
      onPageShown(() => this.#onReturn()),
      onWindowFocused(() => this.#onReturn()),
      // A request that left while the network was down may never end, so it is not waited for.
      onOnline(() => {
        if (this.#times.refetchOnReconnect) this.#query.fetch();
      }),
    ];
  }

  #stopListening(): void {
    for (const stop of this.#pageListeners ?? []) stop();
    this.#pageListeners = undefined;
  }
}
