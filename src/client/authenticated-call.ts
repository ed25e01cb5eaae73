import { expiryHasMoved, readCredentials, type Credentials } from '../auth/credentials.js';
import type { DepartureQueue } from '../auth/departure-queue.js';
import type { RefreshMachine } from '../auth/refresh-machine.js';
import { decideReplay, spendsTheReplay, type Refusal } from '../auth/replay-rule.js';
import { MissingTokenError } from '../errors/missing-token-error.js';
import type { HeaderMap } from '../http/headers.js';
import { describe } from '../operation/document.js';
import { withAll } from '../runtime/maybe-promise.js';
import type { CallLifetime } from './call-lifetime.js';
import { CookieProbe } from './cookie-probe.js';
import type { OperationDraft } from './operation-draft.js';
import type { Pipeline } from './pipeline.js';
import { meansExpiry, sendOnce, type Outcome, type RefusedOutcome } from './send-once.js';

/** What is read afresh for each try. */
interface Try {
  readonly credentials: Credentials;
  readonly defaultHeaders: HeaderMap | undefined;
}

/** Sends a call with current credentials, and again as the replay rule says if they turn out to have expired. */
export class AuthenticatedCall {
  readonly #pipeline: Pipeline;
  readonly #machine: RefreshMachine;
  readonly #lifetime: CallLifetime;
  readonly #draft: OperationDraft;
  readonly #refusals: Refusal[] = [];
  /** Present once the call has waited for a refresh. */
  #departures?: DepartureQueue;
  #probe?: CookieProbe;

  constructor(pipeline: Pipeline, lifetime: CallLifetime, draft: OperationDraft) {
    this.#pipeline = pipeline;
    this.#machine = pipeline.machine;
    this.#lifetime = lifetime;
    this.#draft = draft;
  }

  /** One turn of the loop is one try. Every wait for a refresh is at its top, so that waiters resume in order. */
  async send(): Promise<Outcome> {
    for (;;) {
      try {
        while (this.#machine.isRefreshing) this.#departures = await this.#lifetime.waitForRefresh();
      } catch (refreshFailure) {
        return await this.#afterFailedRefresh(refreshFailure);
      }
      // Awaited only if need be: a call that lost a tick here would lose its place among the waiters.
      const probeAnswer = this.#probe?.mayAnswerCall ? await this.#probe.answer() : undefined;
      if (probeAnswer) return probeAnswer;

      const reading = this.#read();
      if (this.#departures) await this.#departures.takeTurn(reading, this.#lifetime.signal);
      const thisTry = await reading;
      this.#lifetime.throwIfEnded();
      if (this.#machine.isStale(thisTry.credentials.ticket)) continue;

      const lacksToken = this.#lacksToken(thisTry.credentials);
      if (lacksToken && this.#draft.tokenIsOptional) return this.#sendAsGuest(thisTry);
      if (!lacksToken) this.#refreshIfDue(thisTry.credentials);
      if (this.#machine.isRefreshing) continue;

      const outcome = lacksToken ? this.#refuseUnsent() : await this.#sendOnce(thisTry);
      this.#lifetime.throwIfEnded();
      if (outcome.status !== 'refused') return outcome;
      if (this.#handleRefusal(thisTry, outcome) === 'give-up') return outcome;
    }
  }

  #read(): Try | PromiseLike<Try> {
    this.#lifetime.throwIfEnded();
    return withAll(
      [readCredentials(this.#machine, this.#pipeline.authentication), this.#draft.readDefaultHeaders()],
      ([credentials, defaultHeaders]) => ({ credentials, defaultHeaders }),
    );
  }

  #lacksToken({ token }: Credentials): boolean {
    return !token && this.#pipeline.authentication?.type !== 'cookies';
  }

  /** Having no token counts as an expiry if `isTokenExpired` says so: a refresh may be able to get one. */
  #refuseUnsent(): Outcome {
    const problem = this.#pipeline.authentication
      ? 'getAccessToken gave no token, so it was not sent. Log in first.'
      : 'its client has no authentication option. Give the client one, or leave out authenticated.';
    const error = new MissingTokenError(`The ${describe(this.#lifetime.document)} is authenticated, but ${problem}`);
    return meansExpiry(this.#pipeline, error)
      ? { status: 'refused', error, resendIsSafe: true }
      : { status: 'failed', error };
  }

  #sendAsGuest({ defaultHeaders }: Try): Promise<Outcome> {
    return sendOnce(this.#pipeline, { ...this.#draft.toOperation(defaultHeaders), authenticated: false });
  }

  #refreshIfDue(credentials: Credentials): void {
    const { ticket, expiresAt } = credentials;
    if (expiresAt === undefined || spendsTheReplay(this.#machine, ticket, this.#refusals)) return;
    this.#machine.refreshIfDue(expiresAt - ticket.readAt, ticket, {
      isReplacedAlready: ticket.hasChanged ?? (() => expiryHasMoved(this.#machine, credentials)),
      onTokenExpired: this.#pipeline.onTokenExpired,
    });
  }

  #sendOnce({ credentials, defaultHeaders }: Try): Promise<Outcome> {
    return sendOnce(this.#pipeline, this.#draft.toOperation(defaultHeaders, credentials.token));
  }

  #handleRefusal(refusedTry: Try, { resendIsSafe, response }: RefusedOutcome): 'try-again' | 'give-up' {
    const { ticket } = refusedTry.credentials;
    const refusal = { ticket, refusedInGeneration: this.#machine.history.generation, resendIsSafe };
    const verdict = decideReplay(this.#machine, refusal, this.#refusals);
    this.#refusals.push(refusal);

    if (verdict.needsRefresh) {
      const probe = verdict.action === 'wait' ? () => this.#probeCookies(refusedTry) : undefined;
      const { onTokenExpired } = this.#pipeline;
      this.#machine.refused(ticket, { isReplacedAlready: ticket.hasChanged ?? probe, onTokenExpired });
    }
    if (verdict.action === 'fail' && !verdict.failure) return 'give-up';
    response?.laterParts?.close();
    if (verdict.action === 'fail') throw verdict.failure as Error;
    return 'try-again';
  }

  /** Resolves with whether the cookies have been replaced. With no lock there is no other holder to have done that. */
  async #probeCookies({ defaultHeaders }: Try): Promise<boolean> {
    if (!this.#machine.settings.lock || this.#lifetime.hasEnded || this.#probe?.mayAnswerCall) return false;
    const operation = this.#draft.toOperation(defaultHeaders);
    // `dedupe` keeps different contexts apart, so the probe never joins a request that left with the old cookies.
    const context = { ...operation.context, cookieProbe: true };
    this.#probe = new CookieProbe(sendOnce(this.#pipeline, { ...operation, context }));
    return this.#probe.serverTookCookies();
  }

  /** Two kinds of call outlive a failed refresh: one that its probe has answered, and one that can go as a guest. */
  async #afterFailedRefresh(failure: unknown): Promise<Outcome> {
    const answer = await this.#probe?.answer();
    if (answer) return answer;
    if (!this.#draft.tokenIsOptional) throw failure;

    const thisTry = await this.#read();
    this.#lifetime.throwIfEnded();
    if (!this.#lacksToken(thisTry.credentials)) throw failure;
    return this.#sendAsGuest(thisTry);
  }
}
