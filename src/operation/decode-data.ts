import type { PreparedDocument, Variables } from './document.js';

interface DecodeContext {
  readonly variables: unknown;
  /** Those of a subscription's event. */
  readonly errors?: readonly unknown[];
}

/** Runs a document's `decode` step, if it has one. A step that returns nothing leaves the data as it is. */
export function decodeData(document: PreparedDocument, wireData: unknown, context: DecodeContext): unknown {
  const decoded = document.decode?.(wireData, context.variables as Variables | undefined, context.errors);
  return decoded === undefined ? wireData : decoded;
}
