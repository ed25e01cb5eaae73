// One refresh at a time, only for credentials that need it, and with a refresh token that is unspent.
import { mayFetchInBackground } from './calls.js';

/** A token that looks due this soon after a tab's own refresh shows that its clock is wrong. */
const STRAIGHT_AFTER_MS = 5000;
const LASTING_CONNECTION_MS = 5000;
const HANDSHAKE_MS = 10;

function isAheadOfExpiry({ tab, client }) {
  const { settings, store } = tab.world;
  const justRenewed = tab.hookRuns.some(
    (run) => run.token && !run.abandoned && Date.now() - run.endedAt < STRAIGHT_AFTER_MS,
  );
  const knowsClockIsWrong = settings.clock === 'fast' && justRenewed;
  return client === 'http' && tab.looksDue(store.newest.accessToken) && !knowsClockIsWrong;
}

/** With cookies, only the server can say that they were replaced, and only of a call that can be sent again. */
function cannotAskServer({ tab, client }) {
  const hasRun = ({ kind, trouble, runs }) => kind === 'write' && trouble === 'expiry midway' && runs > 0;
  const mayHaveEndedUnseen = (call) =>
    mayFetchInBackground(call) && (call.timeoutMs > 0 || call.controller.signal.aborted);
  const cannotBeResent = (call) =>
    call.via === 'overHttp' && (call.error || call.faulted || hasRun(call) || mayHaveEndedUnseen(call));
  return client === 'socket' || tab.calls.some(cannotBeResent);
}

/** `webLock` trusts cookies sent in the last 20 ms before a refresh only if they are refused within a second. */
function isTooCloseToTell({ tab, lockRequest }) {
  const { endedAt } = tab.world.store.newest.run;
  return endedAt - lockRequest.readAt <= 20 && Date.now() - endedAt >= 1000;
}

/**
 * Parameters with a nonce always look new. So a socket that has once found another holder's token under the lock
 * does not compare them again until a connection has lasted 5 s, and runs the hook instead.
 */
function socketSkipsComparison({ tab, client, lockRequest }) {
  const lastSocketRequest = tab.hookRuns.findLast((run) => run.client === 'socket')?.lockRequest;
  const requestsSince = tab.lockRequests.slice(tab.lockRequests.indexOf(lastSocketRequest) + 1, -1);
  const skippedHook = requestsSince.some((request) => !tab.hookRuns.some((run) => run.lockRequest === request));
  return (
    client === 'socket' && skippedHook && lockRequest.at - lockRequest.readAt < LASTING_CONNECTION_MS + HANDSHAKE_MS
  );
}

/** The cases in which the docs let a session miss that the credentials have been replaced. */
function mayMissReplacement(run) {
  const { settings, store } = run.tab.world;
  const replacer = store.newest.run;
  if (!replacer) return false;
  if (replacer.abandoned) return true;
  if (settings.lock === 'none') return false;
  if (settings.credentials === 'headers') return socketSkipsComparison(run);
  return cannotAskServer(run) && (settings.lock === 'mutex' || isTooCloseToTell(run));
}

/** A refresh that fails brings nothing new to be refused, so the count starts over after one. */
function checkCulprit({ tab, culprit }) {
  const { hookRuns } = tab;
  const sinceFailure = hookRuns.slice(hookRuns.findLastIndex((run) => !run.token || run.abandoned) + 1);
  const isRepeat = sinceFailure.some((run) => run.culprit === culprit);
  tab.world.check(!isRepeat, 'one permanent refusal caused a second refresh');
}

export function checkHookStart(run) {
  const { world } = run.tab;
  world.check(!world.hookRuns.some(({ holdsSession }) => holdsSession), 'two refreshes ran at once');
  if (run.culprit) checkCulprit(run);

  const credentialsAreGood = world.issuer.accepts(world.store.newest.accessToken);
  world.check(
    !credentialsAreGood || run.culprit || isAheadOfExpiry(run) || mayMissReplacement(run),
    'good credentials were refreshed',
  );
}

/** `earlier` is the run that has spent the same refresh token, if one has. */
export function checkSpending(run, earlier) {
  run.tab.world.check(!earlier || earlier.abandoned || run.abandoned, 'a refresh token was spent twice');
}
