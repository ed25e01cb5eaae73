import type { Variables } from '../operation/document.js';
import { guard } from '../runtime/guard.js';
import type { SubscriptionClientOptions } from './options.js';

/** The ids of the operations on one connection. */
export class OperationIds {
  #count = 0;
  readonly #inUse = new Set<string>();
  readonly #generateID: SubscriptionClientOptions['generateID'];

  constructor(generateID: SubscriptionClientOptions['generateID']) {
    this.#generateID = generateID;
  }

  take(parameters: Variables): string {
    const id = this.#generate(parameters) ?? this.#nextNumber();
    this.#inUse.add(id);
    return id;
  }

  release(id: string): void {
    this.#inUse.delete(id);
  }

  /** A server closes the whole socket for an id that is empty or in use. */
  #generate(parameters: Variables): string | undefined {
    const generateID = this.#generateID;
    if (!generateID) return undefined;
    return guard('generateID', () => {
      // They come from `requestParameters`.
      const id: unknown = generateID(parameters as Parameters<typeof generateID>[0]);
      if (typeof id === 'string' && id !== '' && !this.#inUse.has(id)) return id;
      throw new TypeError('It must give a string that no running operation has. A number was used in its place.');
    });
  }

  #nextNumber(): string {
    do this.#count++;
    while (this.#inUse.has(String(this.#count)));
    return String(this.#count);
  }
}
