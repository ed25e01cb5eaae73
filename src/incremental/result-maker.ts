import { definitionOf, type MethodDefinition, type UntypedMethod } from '../client/method-definition.js';
import type { GraphQLErrorJson } from '../errors/graphql-error-json.js';
import type { OperationResponse } from '../operation/operation.js';
import { copyPlain } from '../runtime/copy-plain.js';

/** What `stream` yields. It is never changed afterwards. */
export interface ResultSoFar<Result> {
  /** The method's result, made from the parts that have come. */
  readonly data: Result;
  /** The errors of those parts, if any. Each is of its class in `errorMap`, and has the server's fields, such as `path`. */
  readonly errors?: readonly (Error & GraphQLErrorJson)[];
  /** Whether more parts follow. */
  readonly hasNext: boolean;
}

/** Decodes and converts the responses of one call, each of which has the errors of the one before and maybe more. */
export class ResultMaker {
  readonly #definition: MethodDefinition;
  readonly #variables: unknown;
  readonly #errors: (Error & GraphQLErrorJson)[] = [];

  constructor(method: UntypedMethod, variables: unknown) {
    this.#definition = definitionOf(method);
    this.#variables = variables;
  }

  /** Rejects if a codec or the converter throws. */
  async make(response: OperationResponse): Promise<Omit<ResultSoFar<unknown>, 'hasNext'>> {
    const { converter, toResult } = this.#definition;
    // A converter may change what it is given, and much of that is also in the results before and after.
    const wireData = converter ? copyPlain(response.data) : response.data;
    return { data: await toResult(wireData, this.#variables), errors: this.#mapErrors(response) };
  }

  #mapErrors(response: OperationResponse): ResultSoFar<unknown>['errors'] {
    for (const error of response.errors?.slice(this.#errors.length) ?? []) {
      const mapped = this.#definition.mapError([error], { ...response, errors: [error] });
      const { path, locations, extensions } = error;
      // What a class has set itself stands.
      const fields = Object.entries({ path, locations, extensions }).filter(
        ([name, value]) => value !== undefined && !(name in mapped),
      );
      this.#errors.push(Object.assign(mapped, Object.fromEntries(fields)));
    }
    return this.#errors.length > 0 ? [...this.#errors] : undefined;
  }
}
