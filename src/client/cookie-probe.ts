import type { Outcome } from './send-once.js';

/**
 * Cookies cannot be read, so only the server can say whether another holder of the lock has renewed them. A probe asks
 * it by sending the refused call again. That is a real try of the call, and so may turn out to be its answer.
 */
export class CookieProbe {
  #state: 'in-flight' | 'refused-again' | 'answered' = 'in-flight';
  readonly #outcome: Promise<Outcome>;

  constructor(sending: Promise<Outcome>) {
    this.#outcome = sending.then((outcome) => {
      this.#state = outcome.status === 'refused' && outcome.resendIsSafe ? 'refused-again' : 'answered';
      if (this.#state === 'refused-again') outcome.response?.laterParts?.close();
      return outcome;
    });
  }

  /** While this holds, the call must not be sent again: the probe may have run it. */
  get mayAnswerCall(): boolean {
    return this.#state !== 'refused-again';
  }

  /** Resolves with the call's answer, or with `undefined` if the call is still open. */
  async answer(): Promise<Outcome | undefined> {
    const outcome = await this.#outcome;
    return this.#state === 'answered' ? outcome : undefined;
  }

  async serverTookCookies(): Promise<boolean> {
    const { response, status } = await this.#outcome;
    return response !== undefined && status !== 'refused';
  }
}
