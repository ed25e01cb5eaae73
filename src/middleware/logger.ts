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
  readonly kind: OperationKind;
  readonly name?: string;
  readonly ms: number;
  /** Absent if no reply came. */
  readonly status?: number;
  /** The codes of the GraphQL errors, or the name of what was thrown. Empty on success. */
  readonly errors: readonly string[];
  readonly variables: Readonly<Variables>;
  readonly headers: Readonly<Variables>;
}

export interface LoggerOptions {
  /** Receives each entry. A throw is reported and changes nothing. Default: a line on `console.info`. */
  log?: (entry: LogEntry) => unknown;
  /** The variables whose values may be shown. Default: none. */
  showVariables?: readonly string[];
  /** The headers whose values may be shown. Default: none. */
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

/** Logs each request when it ends. Every variable and header is redacted unless it is named. */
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
