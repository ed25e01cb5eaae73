import type { PreparedDocument } from '../operation/document.js';
import { guard } from '../runtime/guard.js';
import { now } from '../runtime/now.js';

type CallKind = 'query' | 'mutation';

/** The two hooks of a `GraphQLClient` that hear of each call's end. */
export interface ReportHooks {
  onSuccessCallback?(type: CallKind, name: string, ms: number): unknown;
  onErrorCallback?(...args: [type: CallKind, name: string, ms: number, error: unknown]): unknown;
}

/** Times one call, and tells the subclass how it ended. */
export class CallReport {
  readonly #startedAt = now();
  readonly #hooks: ReportHooks;
  readonly #kind: CallKind;
  readonly #name: string;

  /** Gives `undefined` if the subclass has neither hook, which spares the call a look at the clock. */
  static startIfHeard(hooks: ReportHooks, document: PreparedDocument): CallReport | undefined {
    const isHeard = hooks.onSuccessCallback !== undefined || hooks.onErrorCallback !== undefined;
    return isHeard ? new CallReport(hooks, document) : undefined;
  }

  private constructor(hooks: ReportHooks, { kind, name = '' }: PreparedDocument) {
    this.#hooks = hooks;
    // A subscription is refused where the method is defined.
    this.#kind = kind as CallKind;
    this.#name = name;
  }

  succeeded(): void {
    guard('onSuccessCallback', () => this.#hooks.onSuccessCallback?.(this.#kind, this.#name, this.#elapsedMs()));
  }

  failed(error: unknown): void {
    guard('onErrorCallback', () => this.#hooks.onErrorCallback?.(this.#kind, this.#name, this.#elapsedMs(), error));
  }

  #elapsedMs(): number {
    return now() - this.#startedAt;
  }
}
