import { ownerOf } from './credentials.js';
import { checkHookStart, checkSpending } from './invariants/refreshes.js';

export const REFRESH_TIMEOUT_MS = 3000;
export const QUICK_REFRESH = { outcome: 'succeed', style: 'promise', ms: 0 };

/** One run of `onTokenExpired`. */
class HookRun {
  startedAt = Date.now();
  endedAt;
  /** The access token that it stored. */
  token;
  /** Whether a signal or a socket may have ended the refresh before this run was done. */
  wasCutShort = false;

  constructor(tab, client, reset) {
    this.tab = tab;
    this.client = client;
    this.reset = reset;
    this.plan = tab.world.refreshPlan;
    this.lockRequest = tab.lockRequests.at(-1);
    this.culprit = client === 'socket' ? tab.refreshCulprit : undefined;
    // The timeout counts from the expiry. The wait for the lock, and a token read on either side, are part of it.
    this.deadline = (this.lockRequest?.deadline ?? this.startedAt + REFRESH_TIMEOUT_MS) - 2 * tab.readDelayMs;
  }

  /** Whether the session may have stopped waiting for this run before it ended. */
  get abandoned() {
    return this.wasCutShort || (this.endedAt ?? Date.now()) >= this.deadline;
  }

  /** Whether the session may have been done with this run at `time`. */
  wasOverBy(time) {
    return this.startedAt <= time && (this.abandoned || this.endedAt <= time);
  }

  cutShort() {
    if (this.endedAt === undefined) this.wasCutShort = true;
  }

  /**
   * With cookies, an acknowledgement ends the refresh of a socket whose hook has returned no promise. It also ends one
   * during which a hook that outlasted its timeout has stored a token, since that looks like this hook's work.
   */
  socketAcknowledged() {
    const storedLate = (other) => other !== this && other.token && other.abandoned && other.endedAt >= this.startedAt;
    if (this.client === 'socket' && this.tab.world.hookRuns.some(storedLate)) this.cutShort();
    const unseen = this.client === 'socket' && this.plan.style === 'signal';
    if (unseen && this.tab.world.settings.credentials === 'cookies') this.cutShort();
  }

  /** Whether this run can surely neither store a token nor keep its session waiting any more. */
  get isOver() {
    if (this.plan.outcome === 'hang') return Date.now() > this.startedAt + REFRESH_TIMEOUT_MS;
    return this.endedAt !== undefined;
  }

  /** Whether the session has to be waiting for this run now. */
  get holdsSession() {
    return this.endedAt === undefined && !this.abandoned && !this.reset.aborted;
  }
}

async function renew(run) {
  const { tab, plan, reset } = run;
  const { issuer, store, timeline } = tab.world;
  const { refreshToken } = store.read(tab);
  if (plan.outcome === 'hang') await new Promise(() => undefined);

  await timeline.sleep(plan.ms / 2);
  let tokens;
  if (plan.outcome === 'succeed') {
    const earlier = issuer.spend(refreshToken, run);
    checkSpending(run, earlier);
    if (!earlier) tokens = issuer.issue(ownerOf(refreshToken));
  }
  await timeline.sleep(plan.ms / 2);

  run.endedAt = Date.now();
  tab.note(`the hook got ${tokens?.accessToken ?? 'nothing'}`);
  if (!tokens) throw new Error('The refresh was refused.');
  if (reset.aborted) return;
  store.write(tokens, run);
  run.token = tokens.accessToken;
}

/** A signal ends whichever refresh is running, so that of an abandoned run may end a later one. */
function giveSignal(run, signal) {
  if (run.reset.aborted) return;
  if (run.abandoned) run.tab.hookRuns.forEach((other) => other.cutShort());
  signal();
}

/** The app's `onTokenExpired`, which follows the world's plan. `client` says whose it is: `http` or `socket`. */
export function runRefreshHook(tab, client, reset) {
  const run = new HookRun(tab, client, reset);
  tab.note(`the ${client} client's hook runs`);
  checkHookStart(run);
  tab.world.hookRuns.push(run);

  const work = renew(run);
  if (run.plan.style === 'promise') return work;
  work.then(
    () => giveSignal(run, () => tab.session.signalTokenRefreshed()),
    (cause) => giveSignal(run, () => tab.session.signalTokenRefreshFailed(cause)),
  );
}
