import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { Method } from '../client/method.js';
import { describe, type VariablesAnd } from '../operation/document.js';
import { checkCallOptions, type KeyedCallOptions } from './call-options.js';
import { methodKey } from './keys.js';
import { markOwner } from './owner.js';

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- only `void` lets `mutate()` go without an argument
type MutationVariables<Vars> = [] extends VariablesAnd<Vars, []> ? Vars | void : Vars;

export interface MethodMutationOptions<Vars, Result> {
  readonly mutationKey: readonly unknown[];
  readonly mutationFn: (variables: MutationVariables<Vars>) => Promise<Result>;
  /** A mutation that failed may have run all the same. */
  readonly retry: false;
}

/** Options for `useMutation` and `setMutationDefaults`, in any of TanStack Query's adapters. */
export function mutationOptions<Vars, Data, Result>(
  method: Method<Vars, Data, Result>,
  options?: KeyedCallOptions,
): MethodMutationOptions<Vars, Result>;
export function mutationOptions(source: object, options: KeyedCallOptions = {}): object {
  const method = source as UntypedMethod;
  definitionOf(method);
  if (method.document.kind !== 'mutation') {
    throw new TypeError(
      `The ${describe(method.document)} was given to mutationOptions(), but it is no mutation. Pass it to queryOptions().`,
    );
  }
  checkCallOptions(method.document, options);
  const mutationFn = (variables: unknown): Promise<unknown> => method(variables, options);
  markOwner(mutationFn, method, options);
  return { mutationKey: methodKey(method, options), mutationFn, retry: false };
}
