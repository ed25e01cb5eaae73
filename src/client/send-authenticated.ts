import type { Authentication } from '../auth/authentication.js';
import type { Expiry } from '../auth/expiry.js';
import type { Line, RefreshGate } from '../auth/refresh-gate.js';
import { MissingTokenError } from '../errors/missing-token-error.js';
import type { HeaderMap } from '../http/headers.js';
import { onAbort } from '../runtime/abort.js';
import { describe, type PreparedDocument } from '../operation/document.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { Call } from './call.js';
import type { Outcome } from './judge-reply.js';

export type ReadHeaders = () => MaybePromise<HeaderMap | undefined>;

export interface Credentials {
  readonly gate: RefreshGate;
  readonly authentication?: Authentication;
  readonly renew: Expiry['renew'];
}

/** Sends a call with current credentials, and once more if they turn out to have expired. */
export async function sendAuthenticated(
  { gate, authentication, renew }: Credentials,
  document: PreparedDocument,
  call: Call,
  readHeaders: ReadHeaders | undefined,
  send: (defaultHeaders?: HeaderMap, credentials?: HeaderMap) => Promise<Outcome>,
): Promise<Outcome> {
  const { expiresAt, lock } = gate.options;
  const byHeader = authentication?.type === 'headers' ? authentication : undefined;
  const { headerName = 'authorization', scheme = 'Bearer' } = byHeader ?? {};
  const readToken = () => byHeader?.getAccessToken();
  let line: Line | undefined;
  // What another holder of the lock left may have expired too, so one try with it is not the replay.
  let spareTry = lock;

  for (let replayed = false; !call.ended;) {
    while (gate.refresh) line = await call.wait();

    const { generation } = gate;
    const readAt = Date.now();
    const reading = Promise.all([readToken(), readHeaders?.(), expiresAt?.()]);
    // Reads may finish in any order, but calls that waited together leave in the order they were made.
    if (line)
      await (line.last = Promise.allSettled([
        line.last,
        Promise.race([reading, new Promise((skip) => onAbort(call.signal, skip))]),
      ]));
    const [token, headers, expiryTime] = await reading;
    if (gate.refresh ?? (generation !== gate.generation || call.ended)) continue;
    if (byHeader ? !token : !authentication) {
      throw new MissingTokenError(`The ${describe(document)} is authenticated, but authentication gives no token.`);
    }

    const hasChanged = byHeader && (async () => (await readToken()) !== token);
    const expiry = (cookiesReplaced: Expiry['isReplaced']): Expiry => ({
      generation,
      readAt,
      renew,
      hasChanged,
      isReplaced: hasChanged ?? cookiesReplaced,
    });
    if (expiryTime && !replayed) {
      gate.refreshAhead(
        +expiryTime - readAt,
        expiry(async () => ((await expiresAt?.()) ?? 0) > expiryTime),
      );
      if (gate.refresh) continue;
    }

    const outcome = await send(headers, byHeader && { [headerName]: `${scheme} ${token as string}`.trimStart() });
    if (!outcome.expired || replayed || call.ended) return outcome;

    let probe: Promise<Outcome> | undefined;
    const failure = gate.recover(
      // Cookies cannot be read, so only the server can say whether another holder of the lock renewed them.
      expiry(async () => {
        if (lock && outcome.replayable) probe = send(headers);
        const probed = await probe;
        return probed?.response && !probed.expired;
      }),
    );
    if (!outcome.replayable) return outcome;
    if (failure) throw failure;
    try {
      if (gate.refresh) line = await call.wait();
    } catch (failure) {
      // The probe is the call itself, so its answer stands even if the refresh has timed out meanwhile.
      if (!probe || (await probe).replayable) throw failure;
    }
    if (probe && !(await probe).replayable) return probe;
    replayed = !spareTry || gate.renewedAt > generation;
    spareTry = undefined;
  }
  return {};
}
