import type { DocumentInput, PreparedDocument, Variables } from '../operation/document.js';
import { documentText } from '../operation/prepare-document.js';
import { guard } from '../runtime/guard.js';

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

export type MutationTriggers = MutationTrigger | readonly MutationTrigger[];

type ConditionalTrigger = Extract<MutationTrigger, { mutation: unknown }>;

export interface FinishedMutation {
  readonly document: Pick<PreparedDocument, 'text' | 'name'>;
  /** Absent once they have been let go. It then passes every filter. */
  readonly variables?: Variables;
  readonly failed: boolean;
}

function hasConditions(trigger: MutationTrigger): trigger is ConditionalTrigger {
  return Boolean((trigger as Partial<ConditionalTrigger>).mutation);
}

function isSourceOf(source: MutationSource, { text, name }: FinishedMutation['document']): boolean {
  const { document: methodDocument } = source as { document?: PreparedDocument };
  const isSameText = documentText(methodDocument ?? (source as DocumentInput)) === text;
  const isSameName = methodDocument?.name === undefined || methodDocument.name === name;
  return isSameText && isSameName;
}

function matches(trigger: MutationTrigger, { document, variables, failed }: FinishedMutation): boolean {
  if (!hasConditions(trigger)) return isSourceOf(trigger, document);
  if (!isSourceOf(trigger.mutation, document)) return false;
  if (failed && trigger.refetchOnMutationError === false) return false;
  return variables === undefined || (trigger.filter?.(variables) ?? true);
}

export function isTriggeredBy(triggers: MutationTriggers | undefined, mutation: FinishedMutation): boolean {
  if (!triggers) return false;
  return [triggers].flat().some((trigger) => guard('refetchAfterMutations', () => matches(trigger, mutation)));
}
