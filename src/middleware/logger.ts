import { guard } from '../runtime/guard.js';
import { HttpError } from '../errors/http-error.js';
import { readErrorCode } from '../errors/map-error.js';
import { describe, type OperationKind, type Variables } from '../operation/document.js';
import type { Middleware } from '../operation/operation.js';
import { showJson } from '../runtime/json.js';
import { now } from '../runtime/now.js';
import { warnOfUnknownOptions } from '../runtime/unknown-options.js';

const REDACTED = '[redacted]';

/** One request and its outcome. Error messages are left out, because servers quote variables in them. */
export interface LogEntry {
  /** Whether it was a query or a mutation. */
  readonly kind: OperationKind;
  /** The operation's name. Absent if it is anonymous. */
  readonly name?: string;
  /** How long the request took, in milliseconds. */
  readonly ms: number;
  /** The HTTP status. Absent if no reply came. */
  readonly status?: number;
  /** The codes of the GraphQL errors, or the name of what was thrown. Empty on success. */
  readonly errors: readonly string[];
  /** The variables, with `[redacted]` for each value that `showVariables` does not name. */
  readonly variables: Readonly<Variables>;
  /** The request's headers, with `[redacted]` for each value that `showHeaders` does not name. */
  readonly headers: Readonly<Variables>;
}

/** The options of {@link logger}. */
export interface LoggerOptions {
  /**
   * Called with an entry when each request ends. A throw goes to `console.error`, and does not affect the call.
   *
   * @defaultValue A line on `console.info`.
   */
  log?: (entry: LogEntry) => unknown;
  /**
   * The names of the variables whose values may be shown.
   *
   * @defaultValue None.
   */
  showVariables?: readonly string[];
  /**
   * The names of the headers whose values may be shown.
   *
   * @defaultValue None.
   */
  showHeaders?: readonly string[];
}

function printLine(entry: LogEntry): void {
  const { status = 'no reply', errors, ms, variables } = entry;
  console.info(
    '%s',
    `${describe(entry)}: ${[status, ...errors].join(' ')} in ${ms.toFixed(0)} ms ${showJson(variables)}`,
  );
}

function redact(values: Readonly<Variables>, shown: readonly string[]): Variables {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => [name, shown.includes(name) ? value : REDACTED]),
  );
}

/**
 * Logs each request when it ends. The value of every variable and header is hidden, unless the options name it.
 *
 * @example
 * ```ts
 * import { logger } from 'graphql-keel/middleware';
 *
 * const api = new Api(url, { middleware: [logger({ showVariables: ['id'] })] });
 * ```
 */
export function logger(options: LoggerOptions = {}): Middleware {
  warnOfUnknownOptions('logger()', options, { log: true, showVariables: true, showHeaders: true });
  const { log = printLine, showVariables = [], showHeaders = [] } = options;
  const headerNames = showHeaders.map((name) => name.toLowerCase());

  return async (operation, next) => {
    const start = now();
    const write = (status: number | undefined, errors: string[]): void => {
      const { kind, name } = operation.document;
      const variables = redact(operation.variables, showVariables);
      const headers = redact(operation.headers, headerNames);
      guard('logger', () => log({ kind, name, ms: now() - start, status, errors, variables, headers }));
    };
    try {
      const response = await next(operation);
      write(response.status, response.errors?.map((error) => readErrorCode(error) ?? 'UNKNOWN') ?? []);
      return response;
    } catch (error) {
      write(error instanceof HttpError ? error.status : undefined, [error instanceof Error ? error.name : 'UNKNOWN']);
      throw error;
    }
  };
}
