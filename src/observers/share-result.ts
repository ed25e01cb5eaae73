import { share } from '../runtime/share.js';

/** Like `share`, for what a converter has made. */
export function shareResult(previous: unknown, next: unknown): unknown {
  try {
    return share(previous, next);
  } catch {
    // A graph with cycles cannot be compared, and is taken as it is.
    return next;
  }
}
