// Why a subscription may end or start again, and who has to hear of it.

export function checkSending({ tab, restarts, status }) {
  tab.world.check(status === 'active', 'a subscription was sent after it had ended');
  tab.world.check(restarts !== false, 'a subscription was sent again although its restart said no');
}

export function checkRestart({ tab, isOut, serverEnd }, { reason }) {
  tab.world.check(isOut, 'restart was asked twice about one end');
  tab.world.check(reason === 'lost' || reason === serverEnd, 'restart was given the wrong reason');
}

export function checkEarlyRestart({ tab, consumers }) {
  const hasLoop = consumers.some(({ kind }) => kind === 'iterate');
  tab.world.check(hasLoop, 'restart was asked about a subscription that had not ended');
}

/** Whether the tab's own hook may have renewed the credentials between two of the server's refusals. */
function wasRefusedAfterRenewal({ tab, refusedAt }) {
  const seemedToSucceed = (run) => run.token || run.wasCutShort;
  // A refresh reads the token once more after its hook.
  const latestEnd = (run) => (run.endedAt ?? run.deadline) + tab.readDelayMs;
  const cameBetween = (run) => run.wasOverBy(refusedAt.at(-1)) && latestEnd(run) >= refusedAt[0];
  return refusedAt.length > 1 && tab.hookRuns.some((run) => seemedToSucceed(run) && cameBetween(run));
}

function hadCauseToEnd(feed) {
  const { restarts, serverEnd, consumers, loopError, failure } = feed;
  if (restarts === false || (serverEnd && restarts === undefined && !failure?.restarts)) return true;
  // A loop leaves at any error that `restart` does not recover from.
  const lostItsLoops = loopError && consumers.every(({ kind }) => kind === 'iterate');
  return lostItsLoops || wasRefusedAfterRenewal(feed);
}

export function checkEnds(world) {
  for (const feed of world.feeds.filter(({ status }) => status === 'ended')) {
    const wasWarnedOf = feed.serverEnd === 'complete' && feed.tab.feeds.warnedOf.has(feed.id);
    const failureWasTold = feed.serverEnd && feed.failure?.wasTold;
    world.check(
      feed.hasTold || feed.loopError || wasWarnedOf || failureWasTold,
      'a subscription ended, and nobody was told',
    );
    world.check(hadCauseToEnd(feed), 'a subscription ended for no reason');
  }
}
