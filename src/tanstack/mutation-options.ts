import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import type { Method } from '../client/method.js';
import { describe, type VariablesAnd } from '../operation/document.js';
import { checkCallOptions, type KeyedCallOptions } from './call-options.js';
import { methodKey } from './keys.js';
import { markOwner } from './owner.js';

// eslint-disable-next-line @typescript-eslint/no-invalid-void-type -- only `void` lets `mutate()` go without an argument
type MutationVariables<Vars> = [] extends VariablesAnd<Vars, []> ? Vars | void : Vars;

/** What {@link mutationOptions} returns. Spread it to add TanStack Query's own options. */
export interface MethodMutationOptions<Vars, Result> {
  /** `[client, method]`, as plain JSON. */
  readonly mutationKey: readonly unknown[];
  /** Calls the method with the variables that `mutate` is given. */
  readonly mutationFn: (variables: MutationVariables<Vars>) => Promise<Result>;
  /** A mutation is never retried, because one that failed may have run all the same. */
  readonly retry: false;
}

/**
 * Makes the options of `useMutation` and `setMutationDefaults` from an SDK method, for any of TanStack Query's
 * adapters.
 *
 * @example
 * ```ts
 * import { useMutation } from '@tanstack/react-query';
 * import { mutationOptions } from 'graphql-keel/tanstack';
 *
 * const useAddToCart = () => useMutation(mutationOptions(api.addToCart));
 * ```
 */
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
