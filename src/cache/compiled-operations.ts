import type { PreparedDocument, Variables } from '../operation/document.js';
import type { JsonObject } from '../runtime/json.js';
import { ROOT } from './entity-store.js';
import { planOperation, type PlanRules } from './plan.js';
import { queryKey } from './query-key.js';
import type { Selection } from './read-data.js';

/** A compiled operation or fragment, with its last result so that the next can share what has not changed. */
export interface Compiled extends Selection {
  readonly key: string;
  readonly document: PreparedDocument;
  lastData?: JsonObject;
}

const MAX_COMPILED = 200;

/** Compiles operations with their variables, and keeps those that were used last. */
export class CompiledOperations {
  readonly #rules: PlanRules;
  /** The one used longest ago first. */
  readonly #recent = new Map<string, Compiled>();

  constructor(rules: PlanRules) {
    this.#rules = rules;
  }

  get(document: PreparedDocument, variables: Variables): Compiled {
    const key = queryKey(document, variables);
    const known = this.#recent.get(key);
    const compiled = known ?? { key, document, entity: ROOT, plan: planOperation(document, variables, this.#rules) };
    this.#recent.delete(key);
    this.#recent.set(key, compiled);
    if (this.#recent.size > MAX_COMPILED) {
      const [oldest] = this.#recent.keys();
      this.#recent.delete(oldest as string);
    }
    return compiled;
  }

  clear(): void {
    this.#recent.clear();
  }
}
