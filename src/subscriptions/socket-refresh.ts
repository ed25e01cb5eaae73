import type { Dependant } from '../auth/dependants.js';
import type { RefreshMachine } from '../auth/refresh-machine.js';
import { decideReplay } from '../auth/replay-rule.js';
import type { Acceptance } from '../auth/socket-acceptance.js';
import type { TokenRefreshError } from '../errors/token-refresh-error.js';
import type { Hooks } from './hooks.js';
import type { SocketTicket } from './socket-ticket.js';
import type { SocketCloseEvent } from './socket-types.js';

/** A connection that ended because its credentials had expired. */
export interface ExpiredSocket {
  readonly ticket: SocketTicket;
  readonly event: SocketCloseEvent;
  /** Whether it had been open long enough to show that its credentials were once good. */
  readonly hadLasted: boolean;
}

/** The last refresh that this client's socket started. */
interface StartedRefresh {
  readonly expired: ExpiredSocket;
  calledHook: boolean;
}

/** The socket's part in the session's refreshes: it reports refusals and acceptances to the refresh machine. */
export class SocketRefresh {
  readonly #machine: RefreshMachine;
  readonly #hooks: Hooks;
  readonly #client: Dependant;
  #lastStarted?: StartedRefresh;

  constructor(machine: RefreshMachine, hooks: Hooks, client: Dependant) {
    this.#machine = machine;
    this.#hooks = hooks;
    this.#client = client;
  }

  /** Has refused credentials replaced, and calls `onEnded` (perhaps at once) when that has worked or failed. */
  recover(expired: ExpiredSocket, onEnded: (failure?: TokenRefreshError) => void): void {
    const machine = this.#machine;
    const refusal = { ticket: expired.ticket, generation: machine.history.generation, resendIsSafe: true };
    // A socket never runs out of tries. Its backoff is what slows it down.
    const verdict = decideReplay(machine, refusal, []);
    if (verdict.action === 'wait') this.#report(expired);

    if (machine.isRefreshing) machine.join(this.#client, (release) => onEnded(release.failure));
    else onEnded('failure' in verdict ? verdict.failure : undefined);
  }

  /** The server has accepted a socket, which may show that a refresh started by its forerunner is over. */
  accepted(ticket: SocketTicket): void {
    const expired = this.#lastStarted?.expired;
    if (expired) this.#machine.socketAccepted(expired.ticket, classifyAcceptance(ticket, expired));
  }

  #report(expired: ExpiredSocket): void {
    const { ticket } = expired;
    const started: StartedRefresh = { expired, calledHook: false };
    this.#machine.refused(ticket, {
      isReplaced: this.#trustsChangedParams(expired) ? ticket.hasChanged : undefined,
      callHook: (reset) => {
        started.calledHook = true;
        return this.#hooks.onTokenExpired(reset);
      },
    });
    if (this.#machine.isRefreshingFor(ticket)) this.#lastStarted = started;
  }

  /**
   * Under a lock, changed parameters mean that another holder has refreshed. But parameters with a nonce always look
   * changed, so the hook is not skipped twice in a row unless a connection has lasted in between.
   */
  #trustsChangedParams({ hadLasted }: ExpiredSocket): boolean {
    const skippedHookLastTime = this.#lastStarted?.calledHook === false;
    return this.#machine.settings.lock !== undefined && (hadLasted || !skippedHookLastTime);
  }
}

function classifyAcceptance(accepted: SocketTicket, expired: ExpiredSocket): Acceptance {
  // A server that refused an operation, and not the socket, accepts any socket.
  const check = expired.event.errors ? 'unchecked' : 'checked';
  if (!accepted.hasSameParamsAs(expired.ticket)) return `new parameters, ${check}`;
  return check === 'checked' && !accepted.hasParams ? 'no parameters, checked' : `same parameters, ${check}`;
}
