import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import type { PreparedDocument } from '../operation/document.js';
import type { OperationResponse, PartListener } from '../operation/operation.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import type { CacheCall } from './client-options.js';
import type { CallOptions } from './request-options.js';

/** How the package's own observers follow a call that they make. */
export interface CallObserver {
  /** Shown each response from the network, in wire form, before it is cached, decoded or thrown. */
  readonly onResponse: (response: OperationResponse) => void;
  /** Told of each part of a reply but the last, after which `onResponse` gets the whole. */
  readonly onPart?: PartListener['onPart'];
  /** The observer makes the result itself, so the call neither decodes nor converts, and resolves with nothing. */
  readonly makesOwnResult?: boolean;
  /** If the call fetches data that a write pushed out of the cache: the observers whose repairs have led to it. */
  readonly repairs?: readonly object[];
}

export interface ObservedCallOptions extends CallOptions {
  readonly observer?: CallObserver;
}

/** A `Method` whose types do not matter. */
export interface UntypedMethod {
  (variables?: unknown, options?: ObservedCallOptions): Promise<unknown>;
  readonly raw: (variables?: unknown, options?: ObservedCallOptions) => Promise<unknown>;
  readonly document: PreparedDocument;
}

/** What observers, hooks and pagination need to know about a method. */
export interface MethodDefinition {
  /** The client that defined it. */
  readonly client: object;
  /** The options of the client and the method, merged. */
  readonly defaults: CacheCall['options'];
  /** The response key whose value is the result, if the method is for a single root field. */
  readonly rootField?: string;
  readonly converter?: (data: never) => unknown;
  /** Decodes and converts wire data. Gives a promise only if the converter does. */
  readonly toResult: (wireData: unknown, variables: unknown) => unknown;
  readonly mapError: (errors: readonly GraphQLErrorJson[], response: OperationResponse) => Error;
}

const definitions = /* @__PURE__ */ hiddenSlot<MethodDefinition>('methodDefinition');

/** The definition goes on `raw`, so that a wrapper made with `Object.assign(wrapper, method)` has it too. */
export function attachDefinition(method: UntypedMethod, definition: MethodDefinition): void {
  definitions.set(method.raw, definition);
}

export function definitionOf(method: UntypedMethod): MethodDefinition {
  const definition = definitions.find(method.raw);
  if (!definition) {
    throw new TypeError(
      'This function is not a method of a GraphQLClient. Pass what makeQuery, makeMutation, createQuery or ' +
        'createMutation returned, not a function that calls it.',
    );
  }
  return definition;
}
