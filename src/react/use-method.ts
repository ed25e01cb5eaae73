import { useContext, useMemo } from 'react';
import type { UntypedMethod } from '../client/method-definition.js';
import type { Method } from '../client/method.js';
import type { DocumentInput, PreparedDocument } from '../operation/document.js';
import { documentText } from '../operation/prepare-document.js';
import { toWireVariables } from '../operation/variables.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { ClientContext } from './context.js';
import { methodChoice, methodOf, type Kind, type MethodChoice, type SourceOptions } from './source-method.js';

export type { SourceOptions };

/** What a hook runs: an SDK method, which brings its types, converter and authentication, or any document. */
export type HookSource<Vars, Data, Result = Data> = Method<Vars, Data, Result> | DocumentInput<Data, Vars>;

/** Equal for documents that are written anew on each render. */
export function documentKey(document: DocumentInput, operationName?: string): string {
  return canonicalKey([documentText(document), operationName, (document as PreparedDocument).variables]);
}

export function variablesKey(document: PreparedDocument, variables: unknown): string {
  return canonicalKey(toWireVariables(document, variables).variables);
}

/** The lasting object that a source's method comes from: itself, or its client. `key` tells that client's documents apart. */
function useOwner(
  source: unknown,
  { client, operationName }: SourceOptions,
  kind: Kind,
): { owner: object; key?: string } {
  const provided = useContext(ClientContext);
  const isMethod = typeof source === 'function';
  const owner = isMethod ? source : (client ?? provided);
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
  return { owner, key };
}

/** The method behind a source, and the lasting object that it comes from: itself, or its client. */
export function useMethod(source: unknown, options: SourceOptions): { method: UntypedMethod; owner: object } {
  const { owner, key } = useOwner(source, options, 'query');
  const method = useMemo(() => methodOf(source, { ...options, owner }, 'query'), [owner, key]);
  return { method, owner };
}

/** For a hook whose every run may name another operation or client. */
export function useMethodChoice(source: unknown, options: SourceOptions, kind: Kind): MethodChoice {
  const { owner, key } = useOwner(source, options, kind);
  return useMemo(() => methodChoice(source, { ...options, owner }, kind), [owner, key]);
}
