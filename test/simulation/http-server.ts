import { bearerOf } from './credentials.js';
import { execute } from './execute.js';
import { checkRequest } from './invariants/calls.js';
import { checkSender } from './invariants/users.js';

const NO_HEADERS = new Headers();
const NETWORK_FAULTS = ['bad gateway', 'lost reply'];

const reply = (status, text) => ({ status, headers: NO_HEADERS, text: () => Promise.resolve(text) });

function credentialsOf(tab, { headers, credentials }) {
  if (tab.world.settings.credentials === 'headers') return bearerOf(headers);
  return credentials === 'include' ? tab.token : undefined;
}

/** Requests for `me` are all alike, so the latest such call stands for them. */
function callOf(tab, { variables }) {
  return tab.world.calls[variables?.n] ?? tab.calls.findLast(({ kind, via }) => kind === 'me' && via === 'overHttp');
}

/** A call's network fault strikes once, at the first request that it leads. */
function takeFault(call) {
  if (call.faulted || !NETWORK_FAULTS.includes(call.trouble)) return undefined;
  call.faulted = true;
  return call.trouble;
}

/** A tab's `fetch`. It goes on when it is aborted, as a server does. The first call of a batch sets the pace. */
export function httpServer(tab) {
  const { issuer, settings, timeline } = tab.world;

  function answer(calls, token, { batched }) {
    if (settings.httpRefusal === 'status 401' && !issuer.accepts(token)) {
      tab.note(`the server answers 401 to ${token}`);
      return reply(401, 'Unauthorized');
    }
    const results = calls.map((call) => execute(call, token));
    return reply(200, JSON.stringify(batched ? results : results[0]));
  }

  return async (_url, init) => {
    const body = JSON.parse(init.body);
    const calls = [body].flat().map((parameters) => callOf(tab, parameters));
    const token = credentialsOf(tab, init);
    for (const call of calls) {
      checkSender(call, token);
      checkRequest(call);
    }

    const [leader] = calls;
    const fault = takeFault(leader);
    await timeline.sleep(leader.outMs);
    const response =
      fault === 'bad gateway' ? reply(502, 'Bad Gateway') : answer(calls, token, { batched: Array.isArray(body) });
    await timeline.sleep(leader.backMs);
    if (fault === 'lost reply') throw new TypeError('fetch failed');
    return response;
  };
}
