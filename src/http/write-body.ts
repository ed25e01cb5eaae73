import type { PreparedDocument } from '../operation/document.js';
import { requestParameters, type Operation } from '../operation/operation.js';

/** By document: its request's JSON, up to the variables. Escaping a long query costs more than the rest of a call. */
const openings = new WeakMap<PreparedDocument, string>();

/** An operation's request as JSON. */
export function writeBody(operation: Operation): string {
  const { document, variables, extensions, body, json = JSON } = operation;
  const isUsual = json.stringify === JSON.stringify && !body && !extensions && Boolean(variables);
  if (!isUsual) return json.stringify(body ?? requestParameters(operation));
  return `${openings.get(document) ?? writeOpening(document)}${JSON.stringify(variables)}}`;
}

function writeOpening(document: PreparedDocument): string {
  const opening = JSON.stringify(requestParameters({ document, variables: {} })).slice(0, -'{}}'.length);
  openings.set(document, opening);
  return opening;
}
