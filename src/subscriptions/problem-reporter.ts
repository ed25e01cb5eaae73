import { report } from '../runtime/guard.js';
import { callHook, type Hooks } from './hooks.js';
import { CloseCode, type SocketCloseEvent } from './socket-types.js';

/** A server that words each failure differently must not grow the set for ever. */
const MAX_REMEMBERED = 100;

const NO_CAUSE =
  'it has closed, and the client will reconnect. Define onSocketConnectionError to hear of each failure.';

/** Tells the subclass what went wrong with its socket. With no hook for that it logs, once for a run of the same. */
export class ProblemReporter {
  readonly #logged = new Set<string>();
  readonly #hooks: Hooks;

  constructor(hooks: Hooks) {
    this.#hooks = hooks;
  }

  /** `source` is what a log names as having failed. */
  tell(event: SocketCloseEvent, source = nameSocket(event)): void {
    if (this.#hooks.onSocketConnectionError) {
      callHook(this.#hooks, 'onSocketConnectionError', event);
      return;
    }
    const { cause } = event;
    const key = `${source}\n${(cause as Partial<Error> | null | undefined)?.message ?? ''}`;
    if (this.#logged.has(key)) return;
    if (this.#logged.size === MAX_REMEMBERED) this.#logged.clear();
    this.#logged.add(key);
    report(source, cause ?? NO_CAUSE);
  }

  /** The socket has been well for a while, or the app has started over. */
  runEnded(): void {
    this.#logged.clear();
  }
}

function nameSocket({ code, reason, cause }: SocketCloseEvent): string {
  const isExplainedByCause = code === CloseCode.failed && cause !== undefined;
  return reason && !isExplainedByCause ? `The socket (${code}: ${reason})` : `The socket (${code})`;
}
