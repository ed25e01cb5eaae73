import type { Variables } from '../operation/document.js';
import type { Result } from './protocol.js';

/** A feed whose every result has an error must not be kept whole. */
const MAX_PARTIAL_RESULTS = 20;

/** What `resume` goes on from: the last result that has a cursor to give. */
export class ResumePoint {
  #lastWhole?: unknown;
  /** The results since that one which came with errors, newest first. Only `resume` knows if their cursor survived. */
  #partial: unknown[] = [];

  /** `data` is the result's, decoded. */
  note({ data: wireData, errors }: Result, data: unknown): void {
    if (data == null || isEmpty(wireData as Variables)) return;
    if (errors?.length) {
      this.#partial = [data, ...this.#partial.slice(0, MAX_PARTIAL_RESULTS - 1)];
    } else {
      this.#lastWhole = data;
      if (this.#partial.length > 0) this.#partial = [];
    }
  }

  /** Gives `initial` until there is a result to go on from. Throws if `resume` throws for a result with no errors. */
  variables(initial: Variables, resume: (lastData: unknown) => Variables): Variables {
    const fallback = this.#lastWhole === undefined ? initial : resume(this.#lastWhole);
    for (const data of this.#partial) {
      const variables = orNothing(() => resume(data));
      if (variables && !lacksSomethingOf(variables, fallback)) return variables;
    }
    return fallback;
  }
}

/** The event failed as a whole, or there was none. */
export function isEmpty(wireData: Variables): boolean {
  for (const key in wireData) if (key !== '__typename' && wireData[key] !== null) return false;
  return true;
}

function orNothing(resume: () => Variables): Variables | undefined {
  try {
    return resume();
  } catch {
    return undefined;
  }
}

/** A cursor that failed to resolve is `null`, and resuming from that would start the feed over. */
function lacksSomethingOf(value: unknown, earlier: unknown): boolean {
  if (earlier == null) return false;
  if (value == null) return true;
  if (typeof earlier !== 'object') return false;
  return Object.entries(earlier).some(([key, part]) => lacksSomethingOf((value as Variables)[key], part));
}
