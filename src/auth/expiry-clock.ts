import { now } from '../runtime/now.js';

/** A token that looks due this soon after a refresh says more about the clock than about the token. */
const SUSPICIOUS_WITHIN_MS = 30_000;

type Trust =
  | { readonly level: 'trusted' }
  | { readonly level: 'just-refreshed'; readonly until: number }
  | { readonly level: 'ignored' };

/**
 * Decides whether a token is due for a refresh ahead of its expiry. On a device whose clock is wrong, every token
 * would be. So once a token looks due straight after a refresh, the clock is ignored until one looks good again.
 */
export class ExpiryClock {
  #trust: Trust = { level: 'trusted' };
  readonly #aheadMs: number;

  constructor(aheadMs: number) {
    this.#aheadMs = aheadMs;
  }

  refreshEnded(): void {
    this.#trust = { level: 'just-refreshed', until: now() + SUSPICIOUS_WITHIN_MS };
  }

  isDue(msLeft: number): boolean {
    if (msLeft > this.#aheadMs) {
      this.#trust = { level: 'trusted' };
      return false;
    }
    if (this.#trust.level === 'just-refreshed' && now() < this.#trust.until) {
      this.#trust = { level: 'ignored' };
    }
    return this.#trust.level !== 'ignored';
  }
}
