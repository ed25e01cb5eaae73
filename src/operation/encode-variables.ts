import { describe, type PreparedDocument, type Variables } from './document.js';

/**
 * Runs a document's `encode` step, if it has one. A codec that is given a value of the wrong type fails in the engine's
 * words ("value.toISOString is not a function"), so such an error is retold with the operation and the variable. Any
 * other error is the codec's own, and is passed on as it is.
 */
export function encodeVariables(document: PreparedDocument, variables: Variables): Variables {
  try {
    return document.encode?.(variables) ?? variables;
  } catch (error) {
    if (!isFromEngine(error) || namesVariable(error)) throw error;
    const path = pathAtFault(variables, (part) => failsAlike(document, part, error));
    const subject = ['variables', ...path].join('.');
    const SameClass = error instanceof RangeError ? RangeError : TypeError;
    const message = `In ${describe(document)}, ${subject} could not be encoded. Check the type of what was passed`;
    throw new SameClass(`${message}: ${error.message}`, { cause: error });
  }
}

function isFromEngine(error: unknown): error is Error {
  return error instanceof Error && (error.constructor === TypeError || error.constructor === RangeError);
}

/** The builder's `encode` step checks types itself, and says where. */
function namesVariable({ message }: Error): boolean {
  return /\bvariables\.\w/.test(message);
}

function failsAlike(document: PreparedDocument, variables: unknown, original: Error): boolean {
  try {
    document.encode?.(variables as Variables);
    return false;
  } catch (error) {
    return error instanceof Error && error.message === original.message;
  }
}

const MAX_SEARCH_DEPTH = 10;

/** An `encode` step does not say where it was. So this narrows `value` down to the one part that still `fails` alone. */
function pathAtFault(value: unknown, fails: (part: unknown) => boolean, depth = 0): string[] {
  const isList = Array.isArray(value);
  const isRecord = typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
  if (!(isList || isRecord) || depth === MAX_SEARCH_DEPTH || fails(isList ? [] : {})) return [];

  for (const [key, part] of Object.entries(value as Variables)) {
    const failsAlone = (inner: unknown): boolean => fails(isList ? [inner] : { [key]: inner });
    if (failsAlone(part)) return [key, ...pathAtFault(part, failsAlone, depth + 1)];
  }
  return [];
}
