// When a call may be sent, how often, and for what it may fail.
import { HttpError, NetworkError, SessionResetError, TimeoutError, TokenRefreshError } from 'graphql-keel';
import { isTokenExpired } from '../../support/client.js';
import { serialOf } from '../credentials.js';

/** A hit under `cache-and-network` resolves the call and is fetched afterwards. */
export const mayFetchInBackground = ({ tab, kind, fetchPolicy }) =>
  !!tab.cache && kind === 'me' && fetchPolicy === 'cache-and-network';

function mostSends({ lock, credentials }) {
  if (lock === 'none') return 2;
  return credentials === 'cookies' ? 4 : 3;
}

/** The client has handed a call to its middleware. */
export function checkHttpSend(call) {
  const { tab, sends } = call;
  const { world } = tab;
  world.check(call.user === world.user, 'a call was sent after a reset');
  world.check(!call.settled || mayFetchInBackground(call), 'a call was sent after it had ended');
  world.check(!tab.hookRuns.some((run) => run.holdsSession), 'a call was sent during a refresh');
  world.check(sends.length <= mostSends(world.settings), 'a call was replayed too often');

  // After a refresh the clock may be ignored. A reset can end one before it shows in the lock or the hook.
  const neverRefreshed = !tab.lockRequests.length && !tab.hookRuns.length && world.logins === 1;
  world.check(!(call.dueToken === tab.token && neverRefreshed), 'a call did not refresh ahead of expiry');
}

/** Another holder's refresh, or the late result of an abandoned hook, can end a refresh with the token unchanged. */
const refreshMayChangeNothing = ({ world, hookRuns }) =>
  world.settings.lock !== 'none' || hookRuns.some((run) => run.abandoned && run.token);

/** A call goes out with the newest token that its session got, and is replayed only with a different one. */
export function checkTokenSent({ tab, sends }, token) {
  const { world } = tab;
  const gotNewerToken = (run) => run.token && !run.abandoned && serialOf(run.token) > serialOf(token);
  world.check(!tab.hookRuns.some(gotNewerToken), 'a call was sent with a token that its session had replaced');

  const wasRefused = sends.at(-2)?.token === token;
  world.check(!wasRefused || refreshMayChangeNothing(tab), 'a call was replayed with the token that was refused');
}

/** A call has left the middleware for the network. A request for `me` may be another caller's. */
export function checkRequest({ tab, kind, settled }) {
  tab.world.check(kind === 'me' || !settled, 'middleware sent a call after it had ended');
}

/**
 * Over a socket, the replay is the first try with what the tab's own hook got after the first refusal. A refusal
 * that arrives when the hook has run yet again is a late expiry, and says nothing of the session's credentials.
 */
export function checkSocketSend({ tab, sends }) {
  const { world } = tab;
  const [first, ...later] = sends.slice(0, -1).filter(({ refusedAt }) => refusedAt);
  const wasReplay = ({ token, refusedAt }) => {
    const latest = tab.hookRuns.findLast((run) => run.wasOverBy(refusedAt));
    return latest?.token === token && !latest.abandoned && latest.startedAt >= first.refusedAt;
  };
  world.check(!later.some(wasReplay), 'a call was replayed too often');
}

export function checkRun({ tab, kind, runs }) {
  tab.world.check(kind !== 'write' || runs === 1, 'a mutation ran twice');
}

/** Whether a hook, in any tab, was at work or had its result on the way after the call first read its credentials. */
function someoneTriedToRenew({ tab, sends }) {
  const { hookRuns, store } = tab.world;
  const firstReadAt = sends[0].at - tab.readDelayMs;
  return hookRuns.some((run) => (run.endedAt ?? run.deadline) + store.lagMs >= firstReadAt);
}

function refreshMayHaveFailed(tab) {
  const hookFailed = tab.hookRuns.some((run) => !run.token || run.abandoned);
  return hookFailed || tab.lockRequests.some(({ deadline, doneAt }) => (doneAt ?? Date.now()) >= deadline);
}

/** The failure of a refresh ahead of expiry harms no call while the token is good, and the clock says so. */
function refreshMayHaveBeenNeeded({ issuer, settings, feeds }) {
  const seemedExpired = feeds.some(({ refusedAt }) => refusedAt.length > 0);
  return issuer.hasExpiredTokens || seemedExpired || settings.clock === 'fast';
}

function hasCause(call, error) {
  const { tab } = call;
  // A fault strikes every call that shares the request.
  const networkFailed = tab.calls.some(({ faulted }) => faulted);
  if (error === call.controller.signal.reason) return true;
  if (error instanceof TimeoutError) return call.timeoutMs > 0;
  if (error instanceof SessionResetError) return call.user !== tab.world.user;
  if (error instanceof TokenRefreshError) return refreshMayHaveFailed(tab) && refreshMayHaveBeenNeeded(tab.world);
  if (error instanceof NetworkError) return call.via === 'overSocket' || networkFailed;
  return error instanceof HttpError && networkFailed;
}

export function checkFailure(call, error) {
  const { world } = call.tab;
  if (isTokenExpired(error)) {
    const mayNotBeReplayed = call.kind === 'write' && call.runs > 0;
    world.check(mayNotBeReplayed || someoneTriedToRenew(call), 'a call failed as expired, and nobody tried to renew');
  } else {
    world.check(hasCause(call, error), `a call failed for no reason, with ${error.name}`);
  }
}
