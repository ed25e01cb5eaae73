import type { RefreshMachine } from '../auth/refresh-machine.js';
import { decideReplay, isFinal, type Refusal } from '../auth/replay-rule.js';
import type { Ticket } from '../auth/ticket.js';
import { Backoff } from './backoff.js';
import type { ClientContext } from './context.js';
import type { Run } from './run.js';

/** A subscription's restarts and refusals since the last sign that it is well: a good result, or a run that lasts. */
export class RunHistory {
  #restarts = 0;
  #backoff?: Backoff;
  /** The replay rule looks only at the first. */
  #firstRefusal?: Refusal;
  readonly #context: ClientContext;

  constructor(context: ClientContext) {
    this.#context = context;
  }

  provedWell(run: Run): void {
    if (run.sign !== 'none') return;
    run.sign = 'well';
    this.#restarts = 0;
    this.#backoff = undefined;
    this.#firstRefusal = undefined;
  }

  stopped(run: Run): void {
    if (run.hasLasted) this.provedWell(run);
  }

  /** Counts one more restart, and gives how many came before it. */
  countRestart(): number {
    this.#restarts++;
    return this.#restarts - 1;
  }

  /** Calls `restart` when it is due. Returns a function that cancels the wait. */
  waitToRestart(restart: () => void): () => void {
    this.#backoff ??= new Backoff(this.#context.settings.retryWait);
    return this.#backoff.wait(restart);
  }

  /** A refusal is `final` if it came although the credentials had been renewed since the first. */
  refused(run: Run, ticket: Ticket): 'final' | 'worth-a-refresh' {
    const { machine } = this.#context;
    this.stopped(run);
    run.sign = 'refused';
    // Unlike a call, a subscription outlives a failed refresh, and that brought nothing new to be refused.
    const first = machine.history.lastHookCallFailed ? undefined : this.#firstRefusal;
    const refusal = refusalOf(ticket, machine);
    this.#firstRefusal = first ?? refusal;
    return isFinal(decideReplay(machine, refusal, first ? [first] : [])) ? 'final' : 'worth-a-refresh';
  }

  /**
   * The socket was given up for another operation's refusal, so this one's went unheard. It counts all the same, or
   * each of several forbidden subscriptions would spend a refresh of its own.
   */
  shareRefusal({ sign }: Run, ticket: Ticket): void {
    if (sign !== 'well') this.#firstRefusal ??= refusalOf(ticket, this.#context.machine);
  }
}

function refusalOf(ticket: Ticket, { history }: RefreshMachine): Refusal {
  return { ticket, refusedInGeneration: history.generation, resendIsSafe: true };
}
