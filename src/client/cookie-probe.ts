import type { Outcome } from './send-once.js';

/**
 * Cookies cannot be read, so only the server can say whether another holder of the lock has renewed them. A probe asks
 * it by sending the refused call again. That is a real try of the call, and so may turn out to be its answer.
 */
export class CookieProbe {
  /** Present while the probe is in flight, and afterwards unless the call may be sent again. */
  answer?: Promise<Outcome | undefined>;

  /** Resolves with whether the server took the cookies. */
  async ask(sending: Promise<Outcome>): Promise<boolean> {
    this.answer = sending.then((outcome) => (leavesCallOpen(outcome) ? undefined : outcome));
    const outcome = await sending;
    if (leavesCallOpen(outcome)) this.answer = undefined;
    return outcome.response !== undefined && outcome.status !== 'refused';
  }
}

function leavesCallOpen(outcome: Outcome): boolean {
  return outcome.status === 'refused' && outcome.resendIsSafe;
}
