import type { Dependant } from '../auth/dependants.js';
import type { RefreshMachine } from '../auth/refresh-machine.js';
import { decideReplay, spendsTheReplay, type Refusal } from '../auth/replay-rule.js';
import type { TokenRefreshError } from '../errors/token-refresh-error.js';
import type { Hooks } from './hooks.js';
import { SocketTicket } from './socket-ticket.js';
import { isAboutOperation, type SocketCloseEvent } from './socket-types.js';

const MAX_QUICK_EXPIRIES = 2;

/** A connection that ended because its credentials had expired. */
export interface ExpiredSocket {
  readonly ticket: SocketTicket;
  readonly event: SocketCloseEvent;
  /** Whether it had been open long enough to show that its credentials were once good. */
  readonly hadLasted: boolean;
  readonly wasAccepted: boolean;
  /** Whether the server had answered an operation on it. */
  readonly hasServed: boolean;
}

/** The socket's part in the session's refreshes: it reports refusals and acceptances to the refresh machine. */
export class SocketRefresh {
  readonly #machine: RefreshMachine;
  readonly #hooks: Hooks;
  readonly #client: Dependant;
  /** The first refusal since the credentials were last known to be good, and how many there have been. */
  #refusals?: { readonly first: Refusal; count: number };
  /** The socket whose refusal started the last refresh that this client started. */
  #starter?: ExpiredSocket;
  /** Whether that refresh has done without the hook. */
  #hookWasSpared = false;
  /** What another holder of the lock may have left since a refusal, read just before the hook was called for it. */
  readonly #paramsBeforeHook = new WeakMap<SocketTicket, SocketTicket>();

  constructor(machine: RefreshMachine, hooks: Hooks, client: Dependant) {
    this.#machine = machine;
    this.#hooks = hooks;
    this.#client = client;
  }

  /** Notes an expiry. Returns whether it shows that refreshing does not help, which the app has to be told. */
  isRefusedLogin({ ticket, hadLasted, hasServed, wasAccepted }: ExpiredSocket): boolean {
    if (hadLasted || hasServed || !this.#refusals) {
      const first = { ticket, refusedInGeneration: this.#machine.history.generation, resendIsSafe: true };
      this.#refusals = { first, count: 1 };
      return false;
    }
    this.#refusals.count++;
    // A socket that was accepted may really have had a token with a moment to live, but not time after time.
    const isSuspect = !wasAccepted || this.#refusals.count > MAX_QUICK_EXPIRIES;
    return isSuspect && spendsTheReplay(this.#machine, ticket, [this.#refusals.first]);
  }

  /** Has refused credentials replaced, and calls `onEnded` (perhaps at once) when that has worked or failed. */
  recover(expired: ExpiredSocket, onEnded: (failure?: TokenRefreshError) => void): void {
    const machine = this.#machine;
    const refusal = { ticket: expired.ticket, refusedInGeneration: machine.history.generation, resendIsSafe: true };
    // With no earlier refusals, because a socket never runs out of tries. Its backoff is what slows it down.
    const verdict = decideReplay(machine, refusal, []);
    switch (verdict.action) {
      case 'wait':
        this.#requestRefresh(expired);
        machine.whenRefreshEnds(this.#client, (release) => onEnded(release.failure));
        break;
      case 'replay':
        onEnded();
        break;
      case 'fail':
        onEnded(verdict.failure);
    }
  }

  /** The server has accepted a socket, which may show that a refresh started by its forerunner is over. */
  accepted(ticket: SocketTicket): void {
    if (!this.#starter) return;
    const { ticket: refusedTicket, event } = this.#starter;
    const params = ticket.paramsComparedTo(refusedTicket);
    const beforeHook = this.#paramsBeforeHook.get(refusedTicket) ?? refusedTicket;
    this.#machine.socketAccepted(refusedTicket, {
      refused: isAboutOperation(event) ? 'operation' : 'socket',
      // A change from before the hook was called does not show that its work is done.
      params: params === 'changed' ? ticket.paramsComparedTo(beforeHook) : params,
    });
  }

  #requestRefresh(expired: ExpiredSocket): void {
    const { ticket } = expired;
    this.#machine.refused(ticket, {
      isReplacedAlready: this.#checkForOtherHolder(expired),
      onTokenExpired: (reset) => {
        this.#hookWasSpared = false;
        return this.#hooks.onTokenExpired(reset);
      },
    });
    if (!this.#machine.isRefreshingFor(ticket)) return;
    this.#starter = expired;
    // Until it is called, which is never before the next tick.
    this.#hookWasSpared = true;
  }

  /**
   * Under a lock, changed parameters mean that another holder has refreshed. But parameters with a nonce always look
   * changed, so the hook is not spared twice in a row unless a connection has lasted in between.
   */
  #checkForOtherHolder({ ticket, hadLasted }: ExpiredSocket): (() => Promise<boolean>) | undefined {
    if (!this.#machine.settings.lock || !ticket.hasChanged) return undefined;
    const maySpareHook = hadLasted || !this.#hookWasSpared;
    if (maySpareHook) return ticket.hasChanged;

    return async () => {
      const current = new SocketTicket(this.#machine, this.#hooks);
      await current.readParams();
      this.#paramsBeforeHook.set(ticket, current);
      return false;
    };
  }
}
