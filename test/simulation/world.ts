import { CredentialStore, Issuer } from './credentials.js';
import { createLock } from './locks.js';
import { QUICK_REFRESH } from './refresh-hook.js';
import { Tab } from './tab.js';
import { Timeline } from './timeline.js';

/** What the tabs have in common: a user, their credentials and the lock. Without a lock there is only one tab. */
export class World {
  timeline = new Timeline();
  issuer = new Issuer();
  /** Every call of every tab. A call's index is its variable `n`. */
  calls = [];
  /** Every subscription of every tab. */
  feeds = [];
  /** Every run of `onTokenExpired`, in any tab. */
  hookRuns = [];
  /** What the next run will do. */
  refreshPlan = QUICK_REFRESH;
  /** The promises, other than calls', that have to settle. */
  promises = [];
  logins = 0;

  constructor(settings) {
    this.settings = settings;
    // Cookies reach every tab at once, and only `webLock` makes up for a store that does not.
    const storeCanLag = settings.lock === 'webLock' && settings.credentials === 'headers';
    this.store = new CredentialStore(storeCanLag ? settings.storeLagMs : 0);
    this.lock = createLock(settings, this.timeline);
    this.tabs = (this.lock ? ['A', 'B'] : ['A']).map((name) => new Tab(this, name));
    this.logIn();
  }

  /** The tabs that a step names: `A`, `B` or `AB`. A lone tab takes every step. */
  tabsNamed(names) {
    return this.tabs.filter(({ name }) => this.tabs.length === 1 || names.includes(name));
  }

  logIn() {
    this.user = `user${++this.logins}`;
    this.store.replace(this.issuer.issue(this.user));
    for (const tab of this.tabs) {
      tab.reset();
    }
  }

  check(holds, violation) {
    this.timeline.check(holds, violation);
  }

  expectToSettle(promise, what) {
    const entry = { what, settled: false };
    const settle = () => void (entry.settled = true);
    this.promises.push(entry);
    promise.then(settle, settle);
  }
}
