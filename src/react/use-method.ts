import { useContext, useMemo } from 'react';
import type { GraphQLClient } from '../client/graphql-client.js';
import type { UntypedMethod } from '../client/method-definition.js';
import type { Method } from '../client/method.js';
import type { DocumentInput, PreparedDocument } from '../operation/document.js';
import { documentText } from '../operation/prepare-document.js';
import { toWireVariables } from '../operation/variables.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { ClientContext } from './context.js';

/** An SDK method, which brings its types, converter and authentication, or any document. */
export type HookSource<Vars, Data, Result = Data> = Method<Vars, Data, Result> | DocumentInput<Data, Vars>;

/** For a hook that is given a document. */
export interface SourceOptions {
  /** Default: the one from `ClientContext`. */
  client?: GraphQLClient;
  operationName?: string;
}

/** Equal for documents that are written anew on each render. */
export function documentKey(document: DocumentInput, operationName?: string): string {
  return canonicalKey([documentText(document), operationName, (document as PreparedDocument).variables]);
}

export function variablesKey(document: PreparedDocument, variables: unknown): string {
  return canonicalKey(toWireVariables(document, variables).variables);
}

/** The method behind a source, and the lasting object that it comes from: itself, or its client. */
export function useMethod(
  source: unknown,
  options: SourceOptions,
  kind: 'query' | 'mutation' = 'query',
): { method: UntypedMethod; owner: object } {
  const { operationName } = options;
  const provided = useContext(ClientContext);
  const isMethod = typeof source === 'function';
  const owner = isMethod ? source : (options.client ?? provided);
  if (!owner) {
    throw new TypeError(
      `A hook was given a ${kind} as a document, and has no client to send it with. Pass an SDK method instead, ` +
        'give the client option, or render the component inside a ClientContext.Provider.',
    );
  }
  const key = useMemo(
    () => (isMethod ? undefined : documentKey(source as DocumentInput, operationName)),
    [source, operationName],
  );
  const method = useMemo(() => {
    if (isMethod) return source;
    const client = owner as GraphQLClient;
    return kind === 'mutation'
      ? client.makeMutation(source as string, { operationName })
      : client.makeQuery(source as string, { operationName });
  }, [owner, key]);
  return { method: method as UntypedMethod, owner };
}
