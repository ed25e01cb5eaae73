import { NetworkError } from '../errors/network-error.js';
import { describe } from '../operation/document.js';
import type { Operation } from '../operation/operation.js';

/** One part of a reply, or an entry of one of its lists. Nothing in it has been checked. */
export type Part = Readonly<Record<string, unknown>>;

export function isPart(value: unknown): value is Part {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function cutShort({ document }: Operation): NetworkError {
  return new NetworkError(
    `The reply to the ${describe(document)} ended before its last part, so its data is not whole.`,
  );
}

export function malformed({ document }: Operation, problem: string, options?: ErrorOptions): NetworkError {
  return new NetworkError(`The reply to the ${describe(document)} has a part ${problem}.`, options);
}
