/** The HTTP reply that an error came from. */
export interface ResponseDetails {
  /** The reply's HTTP status. */
  readonly status: number;
  /** The reply's headers, such as a request id or a rate limit. */
  readonly headers: Headers;
  /** The `extensions` entry of the whole reply, where servers put costs and traces. */
  readonly extensions?: Readonly<Record<string, unknown>>;
}

/** Gives an error a field that logs and JSON leave out. Headers can hold a session's cookie. */
export function defineUnlisted(error: Error, name: string, value: unknown): void {
  Object.defineProperty(error, name, { value, enumerable: false, writable: true, configurable: true });
}
