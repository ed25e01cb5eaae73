import { isThenable, type MaybePromise } from '../runtime/maybe-promise.js';
import { shareResult } from './share-result.js';

type Conversion =
  | { readonly stage: 'none'; readonly wireData?: undefined }
  | { readonly stage: 'running'; readonly wireData: unknown; readonly done: Promise<void> }
  | { readonly stage: 'done'; readonly wireData: unknown }
  | { readonly stage: 'failed'; readonly wireData: unknown; readonly error: Error };

/** The result that a method makes of the newest wire data. Its converter may be slow, and may throw. */
export class LatestResult {
  readonly #toResult: (wireData: unknown) => unknown;
  #conversion: Conversion = { stage: 'none' };
  #data: unknown;

  constructor(toResult: (wireData: unknown) => unknown) {
    this.#toResult = toResult;
  }

  /** From the last conversion that succeeded. Parts that have not changed are the same objects. */
  get data(): unknown {
    return this.#data;
  }

  /** The newest that it was given. */
  get wireData(): unknown {
    return this.#conversion.wireData;
  }

  /** What the converter threw for `wireData`. */
  get error(): Error | undefined {
    return this.#conversion.stage === 'failed' ? this.#conversion.error : undefined;
  }

  /** Whether converting this would bring nothing new. A conversion that failed is worth trying again. */
  has(wireData: unknown): boolean {
    return wireData === this.wireData && this.#conversion.stage !== 'failed';
  }

  /** Gives a promise only if the converter does. It never throws or rejects. */
  convert(wireData: unknown): MaybePromise<void> {
    if (!this.has(wireData)) this.#begin(wireData);
    return this.#conversion.stage === 'running' ? this.#conversion.done : undefined;
  }

  copyFrom(other: LatestResult): void {
    // One that is still running would end in the other alone.
    this.#conversion = other.#conversion.stage === 'running' ? { stage: 'none' } : other.#conversion;
    this.#data = other.#data;
  }

  clear(): void {
    this.#conversion = { stage: 'none' };
    this.#data = undefined;
  }

  #begin(wireData: unknown): void {
    const succeed = (result: unknown): void => {
      this.#data = shareResult(this.#data, result);
      this.#conversion = { stage: 'done', wireData };
    };
    const fail = (error: unknown): void => {
      this.#conversion = { stage: 'failed', wireData, error: error as Error };
    };
    const unlessSuperseded = (end: (outcome: unknown) => void) => (outcome: unknown) => {
      if (this.wireData === wireData) end(outcome);
    };
    try {
      const result = this.#toResult(wireData);
      if (isThenable(result)) {
        const done = Promise.resolve(result).then(unlessSuperseded(succeed), unlessSuperseded(fail));
        this.#conversion = { stage: 'running', wireData, done };
      } else {
        succeed(result);
      }
    } catch (error) {
      fail(error);
    }
  }
}
