import type { GraphQLError } from 'graphql';
import { matchAcrossCopies } from '../runtime/match-across-copies.js';

/** One reason why a schema is not valid, with its place. */
export interface SchemaProblem {
  /** What is wrong. */
  readonly message: string;
  /** The name of the file that it is in, if that is known. */
  readonly file?: string;
  /** The line, counted from 1. Absent where the source has no text to point at, as in introspection. */
  readonly line?: number;
  /** The column, counted from 1. Absent if `line` is. */
  readonly column?: number;
}

/** The source is not a valid schema. The message lists the first 20 problems, each as `file:line:column`. */
export class SchemaError extends Error {
  /** Tells this error from others, as `instanceof` does. */
  override readonly name = 'SchemaError';
  /** Every problem, also those that the message leaves out. */
  readonly problems: readonly SchemaProblem[];

  /** Makes the error, and its message, from a list of problems. */
  constructor(problems: readonly SchemaProblem[]) {
    const lines = problems.slice(0, 20).map(({ message, file, line, column }) => {
      const place = [file, line, column].filter(Boolean).join(':');
      return place ? `${place}: ${message}` : message;
    });
    super([...lines, ...(problems.length > 20 ? [`and ${problems.length - 20} more`] : [])].join('\n'));
    this.problems = problems;
  }
}

matchAcrossCopies(SchemaError, 'SchemaError');

export function toProblem({ message, nodes, source, locations }: GraphQLError): SchemaProblem {
  // Of two clashing definitions, the later is the one to change.
  const location = nodes?.at(-1)?.loc;
  const { line, column } = location?.startToken ?? locations?.[0] ?? {};
  return { message, file: (location?.source ?? source)?.name, line, column };
}

export function failOn(errors: readonly GraphQLError[]): void {
  if (errors.length) throw new SchemaError(errors.map(toProblem));
}
