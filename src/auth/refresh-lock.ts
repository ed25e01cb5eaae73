/** What a lock may use to tell whether another holder has already refreshed. Most locks ignore it. */
export interface RefusedCredentials {
  /** When the refused credentials were read, as `Date.now()`. */
  readonly readAt: number;
  /** Whether the stored token now differs from the refused one. Absent for cookies. */
  readonly hasChanged?: () => Promise<boolean>;
}

/**
 * Runs `task` while no other holder of the same credentials runs theirs. `task` never rejects, and
 * resolves, once the refresh has ended, with whether it renewed the credentials itself.
 *
 * A rejection fails the refresh. Resolving without running `task` says that another holder refreshed.
 */
export type RefreshLock = (task: () => Promise<boolean>, refused: RefusedCredentials) => PromiseLike<unknown>;
