import type { AuthSession } from '../auth/auth-session.js';
import type { GraphQLClient } from '../client/graphql-client.js';
import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import { parseDocument } from '../language/parse-document.js';
import { operationsOf } from '../language/walk.js';
import { warnForSession } from '../observers/warn-for-session.js';
import { describe, type DocumentInput } from '../operation/document.js';
import { documentText } from '../operation/prepare-document.js';
import { originalOf } from '../runtime/original.js';

export type Kind = 'query' | 'mutation';

/** The options that a hook needs only if it is given a document in place of an SDK method. */
export interface SourceOptions {
  /**
   * The client that sends the document.
   *
   * @defaultValue The one from {@link ClientContext}.
   */
  client?: GraphQLClient;
  /** Names the operation to send, if the document has several. */
  operationName?: string;
}

interface OwnedOptions extends SourceOptions {
  /** The SDK method, or the client of a document. */
  readonly owner: object;
}

export interface MethodChoice {
  readonly session: AuthSession;
  /** Throws if the run's `operationName` or `client` cannot be had. */
  readonly methodFor: (given: object) => UntypedMethod;
}

/** An SDK method is one operation of one client. Says why not, if it is asked to be anything else. */
function objection(method: UntypedMethod, { client, operationName }: SourceOptions): string | undefined {
  const { document } = method;
  const advice = 'Leave that option out, or pass the hook a document.';
  if (operationName && operationName !== document.name) {
    return `The ${describe(document)} is an SDK method, and cannot take the operationName ${operationName}. ${advice}`;
  }
  if (client && originalOf(client) !== originalOf(definitionOf(method).client)) {
    return `The ${describe(document)} is an SDK method, and cannot be sent by another client. ${advice}`;
  }
  return undefined;
}

export function methodOf(source: unknown, options: OwnedOptions, kind: Kind): UntypedMethod {
  if (typeof source === 'function') {
    const method = source as UntypedMethod;
    const problem = objection(method, options);
    if (problem) warnForSession(definitionOf(method).defaults.session, problem);
    return method;
  }
  const { operationName } = options;
  const client = options.owner as GraphQLClient;
  const document = source as string;
  const method =
    kind === 'mutation'
      ? client.makeMutation(document, { operationName })
      : client.makeQuery(document, { operationName });
  return method as UntypedMethod;
}

function hasSeveralOperations(source: unknown): boolean {
  try {
    return operationsOf(parseDocument(documentText(source as DocumentInput))).length > 1;
  } catch {
    return false;
  }
}

/** `undefined` if it is left to each run to pick one of the document's operations. */
function usualMethod(source: unknown, options: OwnedOptions, kind: Kind): UntypedMethod | undefined {
  try {
    return methodOf(source, options, kind);
  } catch (error) {
    if (options.operationName === undefined && hasSeveralOperations(source)) return undefined;
    throw error;
  }
}

export function methodChoice(source: unknown, options: OwnedOptions, kind: Kind): MethodChoice {
  const usual = usualMethod(source, options, kind);
  const methodFor = ({ client, operationName }: SourceOptions): UntypedMethod => {
    if (usual && client === undefined && operationName === undefined) return usual;
    if (typeof source !== 'function') {
      const chosen = { owner: client ?? options.owner, operationName: operationName ?? options.operationName };
      return methodOf(source, chosen, kind);
    }
    const problem = objection(source as UntypedMethod, { client, operationName });
    if (problem) throw new TypeError(problem);
    return source as UntypedMethod;
  };
  return {
    session: usual ? definitionOf(usual).defaults.session : (options.owner as GraphQLClient).session,
    methodFor,
  };
}
