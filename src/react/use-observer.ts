import * as React from 'react';
import { resetSignalOf, type AuthSession } from '../auth/auth-session.js';
import { onSessionReset } from '../auth/on-session-reset.js';
import type { Observer } from '../observers/observer.js';

export interface ObserverViews<State> {
  /** The state while there is no observer, as when a hook is skipped. It must be the same object on each render. */
  readonly idle: State;
  /** The state on a server and while hydrating. It must give the same object each time. Default: the current state. */
  readonly onServer?: () => State;
}

const nothingToStop = (): void => undefined;

/**
 * A hidden `<Activity>` ends its components' subscriptions, and later shows them again without a render. Insertion
 * effects are the only ones that it leaves running.
 */
export function useRenderOnReset(session: AuthSession | undefined): void {
  const [, render] = React.useReducer((count: number) => count + 1, 0);
  React.useInsertionEffect(() => {
    // A React without Activity has no need of this, and may not clean it up.
    if (!session || !('Activity' in React)) return undefined;
    return onSessionReset(session, render);
  }, [session]);
}

/** An observer's state. The component is its subscriber while it is mounted and not hidden. */
export function useObserver<State extends object>(
  observer: Observer<State> | undefined,
  { idle, onServer }: ObserverViews<State>,
): State {
  const read = (): State => observer?.state ?? idle;
  useRenderOnReset(observer?.session);
  const resetSignal = observer ? resetSignalOf(observer.session) : undefined;
  // Anew for each user, and only once a render for that user has been committed.
  const subscribe = React.useCallback(
    (onChange: () => void) =>
      observer && !resetSignal?.aborted ? observer.subscribeUntilReset(onChange) : nothingToStop,
    [observer, resetSignal],
  );
  return React.useSyncExternalStore(subscribe, read, onServer ?? read);
}
