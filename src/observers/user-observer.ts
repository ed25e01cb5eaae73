import { resetSignalOf, type AuthSession } from '../auth/auth-session.js';
import { Observer } from './observer.js';

export interface UserState {
  /** Each user has their own, which aborts when they leave. */
  readonly resetSignal?: AbortSignal;
}

/** Says only who the user is, for state that is kept in a store of the app's choosing. */
export class UserObserver extends Observer<UserState> {
  constructor(session: AuthSession) {
    super(session, { resetSignal: resetSignalOf(session) });
  }

  protected start(): void {
    // A reset is the only change.
  }

  protected stop(): void {
    // Nothing is ever under way.
  }

  protected forgetUser(): UserState {
    return { resetSignal: resetSignalOf(this.session) };
  }
}
