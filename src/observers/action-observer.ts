import type { AuthSession } from '../auth/auth-session.js';
import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { CallOptions } from '../client/request-options.js';
import type { Variables } from '../operation/document.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { guard } from '../runtime/guard.js';
import { callForOutcome, hasFiles } from './call-for-outcome.js';
import { mutationLogOf } from './mutation-log.js';
import { Observer } from './observer.js';
import { isOptionsArgument } from './options-argument.js';
import { IDLE, type QueryState } from './query-state.js';

type State = QueryState<unknown>;

export interface RunOptions extends CallOptions {
  variables?: Variables;
  onSuccess?(result: unknown, variables: Variables): unknown;
  onError?(error: Error, variables: Variables): unknown;
  updateData?(previous: unknown, next: unknown, variables: Variables): unknown;
}

export interface Action {
  readonly kind: 'query' | 'mutation';
  /** Whose state it is, until a run goes through another. */
  readonly session: AuthSession;
  /** The newest ones. Those of a run go over them. */
  options(): RunOptions;
  /** Throws if a run with these options cannot be made. */
  methodFor(given: RunOptions): UntypedMethod;
}

/** A mutation, or a query that runs when asked. Its state is that of the latest run. */
export class ActionObserver extends Observer<State> {
  readonly #action: Action;
  /** That of the run whose outcome is to be shown, while it is under way. */
  #awaited?: AbortController;

  constructor(action: Action) {
    super(action.session, IDLE);
    this.#action = action;
  }

  /** Resolves with its own outcome, and never rejects. */
  readonly run = async (argument?: unknown): Promise<State> => {
    const given: RunOptions = isOptionsArgument(argument) ? argument : {};
    const variables = { ...this.#action.options().variables, ...given.variables };
    let method: UntypedMethod;
    try {
      method = this.#action.methodFor(given);
      this.moveTo(definitionOf(method).defaults.session);
    } catch (error) {
      const refusal = { ...IDLE, error: error as Error };
      this.reset(refusal);
      callBack(this.#optionsWith(given), refusal, variables);
      return refusal;
    }
    return this.#action.kind === 'mutation'
      ? this.#mutate(method, variables, given)
      : this.#query(method, variables, given);
  };

  /** Gives up the run that is under way, and goes back to the first state with `argument` laid over it. */
  readonly reset = (argument?: unknown): void => {
    const { data, error, headers, loading = false, cacheHit = false } = pickState(argument);
    this.noticeReset();
    this.#abandon();
    const given = Object.entries({ data, error, headers }).filter(([, value]) => value !== undefined);
    this.replaceState({ ...Object.fromEntries(given), loading, cacheHit });
  };

  protected start(): void {
    // Nothing happens until it is run.
  }

  protected stop(): void {
    // A mutation goes on, and its outcome is there for whoever subscribes again.
    if (this.#action.kind === 'query') this.#awaited?.abort();
  }

  protected forgetUser(): State {
    this.#abandon();
    return IDLE;
  }

  async #mutate(method: UntypedMethod, variables: Variables, given: RunOptions): Promise<State> {
    // Taken now, so that the next user's queries never hear of it.
    const log = mutationLogOf(this.session);
    const sent = { document: method.document, variables: copyPlain(variables) };
    const run = this.#begin(given);
    const outcome = await callForOutcome(method, variables, this.#optionsWith(given));
    if (this.#isAwaited(run)) this.#finish(outcome, variables, given);
    callBack(this.#optionsWith(given), outcome, variables);
    log.add({ ...sent, failed: outcome.error !== undefined }, { hasFiles: hasFiles(method, variables) });
    return outcome;
  }

  async #query(method: UntypedMethod, variables: Variables, given: RunOptions): Promise<State> {
    const run = this.#begin(given);
    const outcome = await callForOutcome(method, variables, { signal: run.signal, ...this.#optionsWith(given) });
    if (!this.#isAwaited(run)) return outcome;
    if (run.signal.aborted) {
      this.#awaited = undefined;
      this.setState({ loading: false });
    } else {
      this.#finish(outcome, variables, given);
      callBack(this.#optionsWith(given), outcome, variables);
    }
    return outcome;
  }

  #begin(given: RunOptions): AbortController {
    const { data } = this.state;
    const keepsData = this.#optionsWith(given).updateData !== undefined;
    const run = new AbortController();
    this.#abandon();
    this.#awaited = run;
    this.replaceState({ ...IDLE, ...(keepsData ? { data } : {}), loading: true });
    return run;
  }

  #finish(outcome: State, variables: Variables, given: RunOptions): void {
    const previous = this.state.data;
    const options = this.#optionsWith(given);
    this.#awaited = undefined;
    if (!options.updateData || previous === undefined) {
      this.replaceState(outcome);
      return;
    }
    let joined: State;
    try {
      // Partial data is left out, or trying again would add the same page twice.
      joined = { ...outcome, data: outcome.error ? previous : options.updateData(previous, outcome.data, variables) };
    } catch (error) {
      joined = { ...outcome, data: previous, error: error as Error };
    }
    this.replaceState(joined);
  }

  #isAwaited(run: AbortController): boolean {
    this.noticeReset();
    return this.#awaited === run;
  }

  #abandon(): void {
    this.#awaited?.abort();
    this.#awaited = undefined;
  }

  #optionsWith(given: RunOptions): RunOptions {
    return { ...this.#action.options(), ...given };
  }
}

function pickState(argument: unknown): Partial<State> {
  return isOptionsArgument(argument) ? argument : {};
}

function callBack(options: RunOptions, { data, error }: State, variables: Variables): void {
  if (error) guard('onError', () => options.onError?.(error, variables));
  else guard('onSuccess', () => options.onSuccess?.(data, variables));
}
