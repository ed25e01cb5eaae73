/**
 * Describes the credentials that the server refused, so that a lock can tell whether another tab or server has replaced
 * them already. Most locks ignore it.
 */
export interface RefusedCredentials {
  /** When the refused credentials were read, in milliseconds since 1970. */
  readonly readAt: number;
  /** Whether the stored token now differs from the refused one. Absent for cookies. */
  readonly hasChanged?: () => Promise<boolean>;
}

/**
 * Runs `task`, a refresh, while no other tab or server with the same credentials runs one. `task` never rejects. It
 * resolves when the refresh has ended, with whether it renewed the credentials itself.
 *
 * If the lock rejects, the refresh fails. If it resolves without running `task`, it says that someone else has
 * refreshed.
 */
export type RefreshLock = (task: () => Promise<boolean>, refused: RefusedCredentials) => PromiseLike<unknown>;
