import type { RefreshMachine } from '../auth/refresh-machine.js';
import type { Ticket } from '../auth/ticket.js';
import type { Variables } from '../operation/document.js';
import type { Hooks } from './hooks.js';

const NO_PARAMS = '{}';

/**
 * The credentials of one attempt to connect. Its `connectionParams` stand in for a token. It is dated from the start
 * of the attempt, because the URL may hold credentials too.
 */
export class SocketTicket implements Ticket {
  readonly carrier = 'socket';
  readonly generation: number;
  readonly readAt = Date.now();
  /** Absent while there are no parameters. That means cookies, which cannot be compared. */
  hasChanged?: () => Promise<boolean>;
  #paramsJson = NO_PARAMS;
  readonly #hooks: Hooks;

  constructor(machine: RefreshMachine, hooks: Hooks) {
    this.generation = machine.history.generation;
    this.#hooks = hooks;
  }

  get hasParams(): boolean {
    return this.#paramsJson !== NO_PARAMS;
  }

  hasSameParamsAs(other: SocketTicket): boolean {
    return this.#paramsJson === other.#paramsJson;
  }

  /** Asks `connectionParams`, and remembers the answer. */
  async readParams(): Promise<Variables | undefined> {
    const params = (await this.#hooks.connectionParams()) ?? undefined;
    this.#paramsJson = JSON.stringify(params ?? {});
    if (this.hasParams) {
      this.hasChanged = async () => JSON.stringify(await this.#hooks.connectionParams()) !== this.#paramsJson;
    }
    return params;
  }
}
