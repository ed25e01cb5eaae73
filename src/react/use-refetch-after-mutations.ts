import { useEffect } from 'react';
import type { AuthSession } from '../auth/auth-session.js';
import type { DocumentInput, PreparedDocument, Variables } from '../operation/document.js';
import { documentText } from '../operation/prepare-document.js';
import { guard } from '../runtime/guard.js';
import { sideTable } from '../runtime/side-table.js';
import { useLatest } from './use-latest.js';

type MutationSource = DocumentInput | { readonly document: PreparedDocument };

/** A mutation's method or document, alone or with conditions. */
export type MutationTrigger =
  | MutationSource
  | {
      readonly mutation: MutationSource;
      /** Whether a mutation with these variables matters. A throw is reported and counts as `false`. */
      filter?(variables: Variables): boolean;
      /** Also after a mutation that failed, since it may have run. Default: `true`. */
      readonly refetchOnMutationError?: boolean;
    };

type ConditionalTrigger = Extract<MutationTrigger, { mutation: unknown }>;

interface FinishedMutation {
  readonly document: PreparedDocument;
  readonly variables: Variables;
  readonly failed: boolean;
}

type Listener = (mutation: FinishedMutation) => void;

const listenersBySession = /* @__PURE__ */ sideTable<AuthSession, Set<Listener>>('mutationListeners');

export function announceMutation(session: AuthSession, mutation: FinishedMutation): void {
  for (const listener of listenersBySession.get(session) ?? []) listener(mutation);
}

function hasConditions(trigger: MutationTrigger): trigger is ConditionalTrigger {
  return Boolean((trigger as Partial<ConditionalTrigger>).mutation);
}

function isSourceOf(source: MutationSource, { text, name }: PreparedDocument): boolean {
  const { document: methodDocument } = source as { document?: PreparedDocument };
  const isSameText = documentText(methodDocument ?? (source as DocumentInput)) === text;
  const isSameName = methodDocument?.name === undefined || methodDocument.name === name;
  return isSameText && isSameName;
}

function isTriggeredBy(trigger: MutationTrigger, { document, variables, failed }: FinishedMutation): boolean {
  if (!hasConditions(trigger)) return isSourceOf(trigger, document);
  if (!isSourceOf(trigger.mutation, document)) return false;
  if (failed && trigger.refetchOnMutationError === false) return false;
  return trigger.filter?.(variables) ?? true;
}

export function useRefetchAfterMutations(
  session: AuthSession,
  triggers: readonly MutationTrigger[] | undefined,
  refetch: () => unknown,
): void {
  const latest = useLatest({ triggers, refetch });
  useEffect(() => {
    const listener: Listener = (mutation) => {
      const isTriggered = guard('refetchAfterMutations', () =>
        latest.current.triggers?.some((trigger) => isTriggeredBy(trigger, mutation)),
      );
      if (isTriggered) latest.current.refetch();
    };
    const listeners = listenersBySession.get(session) ?? new Set();
    listenersBySession.set(session, listeners);
    listeners.add(listener);
    return () => {
      listeners.delete(listener);
    };
  }, [session]);
}
