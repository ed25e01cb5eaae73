import { isThenable } from './maybe-promise.js';

/** The last resort for a failure that no caller is waiting for. */
export function report(source: string, error: unknown): void {
  console.error(`graphql-keel: ${source} failed:`, error);
}

/** For a mistake in how the package is used, which it can work around or wait out. */
export function warn(message: string): void {
  console.warn(`graphql-keel: ${message}`);
}

/** Runs a user's callback so that a throw or a rejection is reported and breaks nothing else. */
export function guard<T>(
  source: string,
  callback: () => T,
  onFailure: (source: string, error: unknown) => void = report,
): T | undefined {
  try {
    const result = callback();
    if (isThenable(result)) {
      result.then(undefined, (error: unknown) => {
        onFailure(source, error);
      });
    }
    return result;
  } catch (error) {
    onFailure(source, error);
    return undefined;
  }
}
