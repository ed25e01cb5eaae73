import { bearerOf } from './credentials.js';
import { checkFailure, checkHttpSend, checkTokenSent } from './invariants/calls.js';
import { checkResult } from './invariants/users.js';

/** Makes a call as the app would, and returns its record, which the servers and the invariants go on to fill. */
export function makeCall(tab, step) {
  const { world } = tab;
  const call = {
    ...step,
    tab,
    n: world.calls.length,
    user: world.user,
    madeAt: Date.now(),
    /** The stored token, if it looked about to expire when the call was made. */
    dueToken: tab.looksDue(tab.token) ? tab.token : undefined,
    controller: new AbortController(),
    /** Each time that the client sent it. What middleware makes of one send does not count. */
    sends: [],
    /** How often the server ran it. */
    runs: 0,
    settled: false,
  };
  world.calls.push(call);
  tab.calls.push(call);

  const { via, kind, n, timeoutMs, fetchPolicy } = call;
  const options = { signal: call.controller.signal, timeoutMs, fetchPolicy, context: { n } };
  tab[via][kind](kind === 'me' ? {} : { n }, options).then(
    (result) => {
      Object.assign(call, { settled: true, result });
      tab.note(`call ${n} resolves`);
      checkResult(call, result);
    },
    (error) => {
      Object.assign(call, { settled: true, error });
      tab.note(`call ${n} rejects with ${error}`);
      checkFailure(call, error);
    },
  );
  return call;
}

/** The outermost middleware over HTTP. It takes the call's number out, or no two calls could share a request. */
export function observeHttpCalls(tab) {
  return (operation, next) => {
    const { n, ...context } = operation.context;
    const call = tab.world.calls[n];
    const token = bearerOf(operation.headers);
    call.sends.push({ at: Date.now(), token });
    tab.note(`call ${n} is sent`);
    checkHttpSend(call);
    if (token) checkTokenSent(call, token);
    return next({ ...operation, context });
  };
}

/** Tells the socket server which call it has got, also where the operation has no variables. */
export function nameSocketCalls(operation, next) {
  return next({ ...operation, variables: { n: operation.context.n } });
}
