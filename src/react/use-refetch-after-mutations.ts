import { useEffect } from 'react';
import type { AuthSession } from '../auth/auth-session.js';
import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { DocumentInput, PreparedDocument, Variables } from '../operation/document.js';
import { documentText } from '../operation/prepare-document.js';
import { guard } from '../runtime/guard.js';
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

type Listener = (document: PreparedDocument, variables: Variables, failed: boolean) => void;

const listeners = /* @__PURE__ */ new WeakMap<AuthSession, Set<Listener>>();

export function announceMutation(method: UntypedMethod, variables: Variables, failed: boolean): void {
  listeners
    .get(definitionOf(method).defaults.session)
    ?.forEach((listener) => listener(method.document, variables, failed));
}

export function useRefetchAfterMutations(
  session: AuthSession,
  triggers: readonly MutationTrigger[] | undefined,
  refetch: () => unknown,
): void {
  const latest = useLatest([triggers, refetch] as const);
  useEffect(() => {
    const listener: Listener = ({ text, name }, variables, failed) => {
      const [current, run] = latest.current;
      const matches = (given: MutationTrigger): unknown => {
        const trigger = ((given as { mutation?: unknown }).mutation ? given : { mutation: given }) as Extract<
          MutationTrigger,
          { mutation: unknown }
        >;
        const source = trigger.mutation as DocumentInput & { document?: PreparedDocument };
        return (
          documentText(source.document ?? source) === text &&
          (source.document?.name ?? name) === name &&
          !(failed && trigger.refetchOnMutationError === false) &&
          (trigger.filter?.(variables) ?? true)
        );
      };
      if (guard('refetchAfterMutations', () => current?.some(matches))) run();
    };
    const group = listeners.get(session) ?? new Set();
    listeners.set(session, group.add(listener));
    return () => void group.delete(listener);
  }, [session]);
}
