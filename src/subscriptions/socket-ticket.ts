import type { RefreshMachine } from '../auth/refresh-machine.js';
import type { Acceptance } from '../auth/socket-acceptance.js';
import type { Ticket } from '../auth/ticket.js';
import type { Variables } from '../operation/document.js';
import { packJson } from '../runtime/json.js';
import type { Hooks } from './hooks.js';

const NO_PARAMS = '{}';

/**
 * The credentials of one attempt to connect. Its `connectionParams` stand in for a token. It is dated from the start
 * of the attempt, because the URL may hold credentials too.
 */
export class SocketTicket implements Ticket {
  readonly carrier = 'socket';
  readonly readInGeneration: number;
  readonly readAt = Date.now();
  /** Absent while there are no parameters. That means cookies, which cannot be compared. */
  hasChanged?: () => Promise<boolean>;
  #paramsJson = NO_PARAMS;
  readonly #hooks: Hooks;

  constructor(machine: RefreshMachine, hooks: Hooks) {
    this.readInGeneration = machine.history.generation;
    this.#hooks = hooks;
  }

  paramsComparedTo(earlier: SocketTicket): Acceptance['params'] {
    if (this.#paramsJson !== earlier.#paramsJson) return 'changed';
    return this.#paramsJson === NO_PARAMS ? 'empty' : 'same';
  }

  /** Asks `connectionParams`, and remembers the answer. */
  async readParams(): Promise<Variables | undefined> {
    const params = (await this.#hooks.connectionParams()) ?? undefined;
    this.#paramsJson = packJson(params ?? {});
    if (this.#paramsJson !== NO_PARAMS) {
      this.hasChanged = async () => packJson(await this.#hooks.connectionParams()) !== this.#paramsJson;
    }
    return params;
  }
}
