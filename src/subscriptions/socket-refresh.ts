import type { Expiry } from '../auth/expiry.js';
import type { Member, Refresh, RefreshGate } from '../auth/refresh-gate.js';
import { isThenable } from '../runtime/maybe-promise.js';
import type { Connection } from './connection.js';
import type { Hooks } from './hooks.js';

/** The socket's part in the session's refreshes. A socket's `connectionParams` stand in for its token. */
export class SocketRefresh {
  readonly #gate: RefreshGate;
  readonly #hooks: Hooks;
  readonly #member: Member;
  /** The last refresh that this socket started, and the connection whose refusal started it. */
  #own?: Refresh;
  #refused?: Connection;
  /** What the hook last returned. */
  #result: unknown;

  constructor(gate: RefreshGate, hooks: Hooks, member: Member) {
    this.#gate = gate;
    this.#hooks = hooks;
    this.#member = member;
  }

  /** Has refused credentials renewed, and calls `done` (perhaps at once) when that has worked or failed. */
  recover(refused: Connection, proven: boolean, done: (failure?: Error) => void): void {
    const gate = this.#gate;
    const { generation, readAt, params } = refused;
    // Empty parameters mean cookies, which cannot be compared.
    const hasChanged =
      params === '{}' ? undefined : async () => JSON.stringify(await this.#hooks.connectionParams()) !== params;
    const expiry: Expiry = {
      generation,
      readAt,
      hasChanged,
      // Parameters with a nonce always look new, so the hook is not skipped again until a connection has lasted.
      isReplaced: gate.options.lock && (proven || !this.#own || this.#own.phase) ? hasChanged : undefined,
      renew: (reset) => (this.#result = this.#hooks.onTokenExpired(reset)),
    };

    const failure = gate.recover(expiry);
    const { refresh } = gate;
    if (refresh?.expiry === expiry) {
      this.#own = refresh;
      this.#refused = refused;
    }
    if (refresh) gate.join(this.#member, done);
    else done(failure);
  }

  /**
   * The server accepted a connection, so a refresh that this socket started is over, signal or not. That proves
   * nothing if the server checks each operation instead, and a hook that is still at work is left to finish:
   * only new parameters outweigh one of those two, and nothing outweighs both. A hook that signals may be at
   * work unseen, so the refused parameters themselves do not end its refresh, unless they are empty: cookies.
   */
  connected({ params }: Connection): void {
    const checksOperations = !!this.#refused?.expiry;
    const atWork = this.#own?.phase === 'pending';
    const maySignal = params !== '{}' && !isThenable(this.#result);
    if (params === this.#refused?.params ? !(checksOperations || atWork || maySignal) : !(checksOperations && atWork))
      this.#own?.end();
  }
}
