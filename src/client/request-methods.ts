import type { DocumentInput } from '../operation/document.js';
import { documentText } from '../operation/prepare-document.js';
import { defineMethod } from './define-method.js';
import type { UntypedMethod } from './method-definition.js';
import type { Pipeline } from './pipeline.js';

/** Strings cannot be held weakly, so a program that makes up documents must not grow the table for ever. */
const CAPACITY = 1000;

/** The methods behind `request`, kept so that a document is not prepared on every call. */
export class RequestMethods {
  readonly #pipeline: Pipeline;
  readonly #methods = new Map<DocumentInput, UntypedMethod>();

  constructor(pipeline: Pipeline) {
    this.#pipeline = pipeline;
  }

  methodFor(document: DocumentInput, operationName: string | undefined): UntypedMethod {
    const key = operationName ? `#${operationName}\n${documentText(document)}` : document;
    const known = this.#methods.get(key);
    if (known) return known;

    const method = defineMethod(this.#pipeline, { definer: 'request', document, options: { operationName } });
    if (this.#methods.size >= CAPACITY) this.#methods.clear();
    // Bound values may be files or passwords, and differ under one text.
    if (!method.document.variables) this.#methods.set(key, method);
    return method;
  }
}
