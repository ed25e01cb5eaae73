// Where the library does less than its docs promise. Each is excused as narrowly as can be; delete it with its fix.

const HANDSHAKE_MS = 10;

/**
 * Parameters with a nonce always look new. So a socket that has once found another holder's token under the lock
 * does not compare them again until a connection has lasted 5 s, and runs the hook instead.
 */
export function socketSkipsComparison({ tab, client, lockRequest }) {
  const lastSocketRequest = tab.hookRuns.findLast((run) => run.client === 'socket')?.lockRequest;
  const requestsSince = tab.lockRequests.slice(tab.lockRequests.indexOf(lastSocketRequest) + 1, -1);
  const skippedHook = requestsSince.some((request) => !tab.hookRuns.some((run) => run.lockRequest === request));
  return client === 'socket' && skippedHook && lockRequest.at - lockRequest.readAt < 5000 + HANDSHAKE_MS;
}
