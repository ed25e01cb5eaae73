import type { AuthSession } from '../auth/auth-session.js';
import { sideTable } from '../runtime/side-table.js';
import { createWarnOnce, type WarnOnce } from '../runtime/warn-once.js';

const warners = /* @__PURE__ */ sideTable<AuthSession, WarnOnce>('observerWarnings');

/** Warns once for a session, however many observers come and go. */
export function warnForSession(session: AuthSession, message: string): void {
  const warnOnce = warners.get(session) ?? createWarnOnce();
  warners.set(session, warnOnce);
  warnOnce(message);
}
