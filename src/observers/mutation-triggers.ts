import type { DocumentInput, PreparedDocument, Variables } from '../operation/document.js';
import { documentText } from '../operation/prepare-document.js';
import { guard } from '../runtime/guard.js';

/**
 * A mutation's document, or the SDK method that sends it.
 *
 * @inline
 */
type MutationSource =
  | DocumentInput
  | {
      /** The method's document. */
      readonly document: PreparedDocument;
    };

/** An entry of `refetchAfterMutations`: a mutation's method or document, alone or with conditions. */
export type MutationTrigger =
  | MutationSource
  | {
      /**
       * The mutation's method or document.
       */
      readonly mutation: MutationSource;
      /**
       * Says whether a run with these variables matters to the query. A throw is logged and counts as `false`.
       */
      filter?(variables: Variables): boolean;
      /**
       * Whether a mutation that failed counts too, since it may have run.
       *
       * @defaultValue `true`
       */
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
