import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { CallOptions } from '../client/request-options.js';
import type { MergedPart, OperationResponse } from '../operation/operation.js';
import { abortWith, onAbort } from '../runtime/abort.js';
import { defer, type Deferred } from '../runtime/deferred.js';
import { ResultMaker, type ResultSoFar } from './result-maker.js';

type Step = IteratorResult<ResultSoFar<unknown>, undefined>;

type State =
  | { readonly phase: 'unsent' | 'running' | 'done' }
  /** The call has ended, and the loop has yet to hear how. */
  | { readonly phase: 'ended'; readonly last: Promise<ResultSoFar<unknown>> };

const DONE: Step = { done: true, value: undefined };

/** One call, read by one loop. A result is made only once the loop asks for it, so a slow loop piles up none. */
export class ResultStream {
  #state: State = { phase: 'unsent' };
  /** Present while the call waits for the loop. */
  #demand?: Deferred<void>;
  readonly #readers: ((step: Step | Promise<Step>) => void)[] = [];
  readonly #controller = new AbortController();
  readonly #maker: ResultMaker;
  readonly #method: UntypedMethod;
  readonly #variables: unknown;
  readonly #options: CallOptions | undefined;

  constructor(method: UntypedMethod, variables: unknown, options: CallOptions | undefined) {
    this.#maker = new ResultMaker(method, variables);
    this.#method = method;
    this.#variables = variables;
    this.#options = options;
  }

  read(): Promise<Step> {
    const step = new Promise<Step>((resolve) => this.#readers.push(resolve));
    if (this.#state.phase === 'unsent') this.#start();
    if (this.#state.phase === 'running') this.#demand?.resolve();
    else this.#deliverEnd();
    return step;
  }

  leave(): Promise<Step> {
    const wasRunning = this.#state.phase === 'running';
    this.#end({ phase: 'done' });
    if (wasRunning) this.#controller.abort();
    return Promise.resolve(DONE);
  }

  #start(): void {
    this.#state = { phase: 'running' };
    const last = this.#call();
    const onEnded = (): void => {
      if (this.#state.phase === 'running') this.#end({ phase: 'ended', last });
    };
    last.then(onEnded, onEnded);
  }

  async #call(): Promise<ResultSoFar<unknown>> {
    const signal = this.#options?.signal ?? definitionOf(this.#method).defaults.signal;
    const stopListening = onAbort(signal, (reason) => abortWith(this.#controller, reason));
    let whole: OperationResponse | undefined;
    try {
      const data = await this.#method(this.#variables, {
        ...this.#options,
        signal: this.#controller.signal,
        observer: {
          onPart: (part) => this.#offer(part),
          onResponse: (response) => {
            whole = response;
          },
        },
      });
      return { data, errors: undefined, hasNext: false };
    } catch (error) {
      if (!whole?.data || !whole.errors?.length) throw error;
      // A converter often cannot take data with failed fields, and the reply's own error says more.
      return { ...(await this.#maker.make(whole).catch(() => Promise.reject(error))), hasNext: false };
    } finally {
      stopListening?.();
    }
  }

  /** A part is passed over if the converter cannot do without what is still to come. */
  async #offer({ soFar }: MergedPart): Promise<void> {
    if (this.#state.phase !== 'running') return;
    const result = await this.#maker.make(soFar()).catch(() => undefined);
    if (!result || this.#state.phase !== 'running') return;
    this.#readers.shift()?.({ done: false, value: { ...result, hasNext: true } });
    if (this.#readers.length > 0) return;
    this.#demand = defer();
    await this.#demand.promise;
  }

  #end(state: State): void {
    this.#state = state;
    this.#demand?.resolve();
    this.#deliverEnd();
  }

  #deliverEnd(): void {
    for (const reader of this.#readers.splice(0)) {
      const state = this.#state;
      this.#state = { phase: 'done' };
      reader(state.phase === 'ended' ? state.last.then((value) => ({ done: false, value })) : DONE);
    }
  }
}
