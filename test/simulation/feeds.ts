import { checkEarlyRestart, checkRestart, checkSending } from './invariants/subscriptions.js';
import { checkEvent, checkLoopEvent } from './invariants/users.js';

export const HICCUP = { message: 'Hiccup' };

/** What a definition's `restart` answers. */
const ANSWERS = {
  yes: () => true,
  no: () => false,
  default: () => undefined,
  'unless lost': ({ reason }) => reason !== 'lost',
  throw() {
    throw new Error('The app cannot decide.');
  },
};

/** The ways to consume a subscription. Each returns its undo. */
const CONSUMERS = {
  subscribe({ tab, input }, subscription) {
    tab.world.expectToSettle(subscription.subscribe(input), 'subscribe()');
    return () => subscription.unsubscribe(input);
  },
  'bare listen': ({ tab, input }, subscription) => subscription.listen(input, (event) => tab.feeds.receive(event)),
  listen(feed, subscription) {
    const { tab, input } = feed;
    const hear = (error) => {
      feed.tell('a listener', error);
      tab.react('listener');
    };
    return subscription.listen(input, (event) => tab.feeds.receive(event), { onError: hear, onComplete: hear });
  },
  iterate(feed, subscription) {
    const events = subscription.iterate(feed.input);
    const loop = async () => {
      for await (const event of events) checkLoopEvent(feed, event);
    };
    const ending = loop().then(
      () => feed.tell('a loop'),
      (error) => (feed.loopError = error),
    );
    feed.tab.world.expectToSettle(ending, 'a loop');
    return () => void events.return();
  },
};

/** One subscription, from the app's first consumer to its end. The server and the invariants fill in the record. */
class Feed {
  /** `active`, `cancelled` by the app, or `ended` without being asked to. */
  status = 'active';
  consumers = [];
  /** Whether it has been handed to a socket since its `restart` was last asked. */
  isOut = false;
  /** Whether anyone has heard of an end since it was last sent. */
  hasTold = false;
  /** How the server has ended it since it was last sent: `error` or `complete`. */
  serverEnd;
  /** What its `restart` has said since it was last sent. */
  restarts;
  /** Present while its last result is nothing but errors: `{ isArriving, wasTold, restarts }`. */
  failure;
  /** When the server refused it as expired, or it shared the refusal of another operation. */
  refusedAt = [];
  /** Whether the server refuses it whatever the token. */
  isForbidden = false;
  /** Since it was last sent. */
  hasGivenEvent = false;
  loopError;

  constructor(tab, { id, answer }) {
    this.tab = tab;
    this.id = id;
    this.answer = answer;
    this.n = tab.world.feeds.length;
    this.user = tab.world.user;
    this.input = { id: `${this.user}:${id}` };
  }

  tell(whom, error) {
    this.tab.note(`${whom} hears of subscription ${this.n}: ${error ?? 'complete'}`);
    if (error?.message !== HICCUP.message) this.hasTold = true;
    else if (this.failure) this.failure.wasTold = true;
  }
}

/** A tab's subscriptions, as its app sees them. Each id has its own definition, and only `a` has no `restart`. */
export class Feeds {
  /** The newest for each id. */
  #feeds = new Map();
  #subscriptions = new Map();
  /** The ids whose completion has been warned of, which is done once. */
  warnedOf = new Set();

  constructor(tab) {
    this.tab = tab;
  }

  /** Those that the app has not cancelled, and the client has not dropped. */
  get active() {
    const believed = [...this.#feeds.values()].filter(({ status }) => status === 'active');
    const listed = this.tab.live.getActiveSubscriptions().map(([, { id }]) => id);
    for (const feed of believed) if (!listed.includes(feed.input.id)) feed.status = 'ended';
    return believed.filter(({ status }) => status === 'active');
  }

  find(id) {
    return this.active.find((feed) => feed.id === id);
  }

  subscribe({ id, consumer, answer }) {
    const feed = this.find(id) ?? this.#create({ id, answer });
    const entry = { kind: consumer };
    feed.consumers.push(entry);
    entry.stop = CONSUMERS[consumer](feed, this.#subscriptions.get(id) ?? this.#define(id));
  }

  unsubscribe(id) {
    const feed = this.find(id);
    if (!feed) return;
    feed.status = 'cancelled';
    for (const { stop } of feed.consumers) stop();
  }

  /** The app is about to disconnect or reset. */
  expectCancellation() {
    for (const feed of this.active) feed.status = 'cancelled';
  }

  /** The socket was given up for one operation's refusal, which counts for those that had given no event on it. */
  shareRefusal() {
    for (const feed of this.active) if (!feed.hasGivenEvent) feed.refusedAt.push(Date.now());
  }

  receive(event) {
    // A failed event reaches `dispatch` as `null`.
    if (event) checkEvent(this.tab.world, event);
    this.tab.react('event');
  }

  /** `onSubscriptionError` or the log has named one of this tab's definitions. */
  reported(name, whom, error) {
    this.#feeds.get(name.at(-1)).tell(whom, error);
  }

  #create(plan) {
    const feed = new Feed(this.tab, plan);
    this.tab.world.feeds.push(feed);
    this.#feeds.set(feed.id, feed);
    return feed;
  }

  #define(id) {
    const subscription = this.tab.live.makeSubscription({
      name: `feed${this.tab.name}${id}`,
      subscription: 'subscription ($id: ID) { changed(id: $id) { id user } }',
      eventCreator: (data) => data.changed,
      extensions: () => this.#sending(this.#feeds.get(id)),
      restart: id === 'a' ? undefined : (end) => this.#restart(this.#feeds.get(id), end),
    });
    this.#subscriptions.set(id, subscription);
    return subscription;
  }

  /** The extensions tell the server which record is meant. */
  #sending(feed) {
    checkSending(feed);
    Object.assign(feed, { isOut: true, hasTold: false, serverEnd: undefined, restarts: undefined, failure: undefined });
    feed.hasGivenEvent = false;
    return { feed: feed.n };
  }

  #restart(feed, end) {
    this.tab.note(`restart is asked about subscription ${feed.n} (${end.reason}), and its answer is: ${feed.answer}`);
    // For a loop's sake it is asked at a failed result, and the answer stands if a completion follows.
    const isEarly = end.reason === 'error' && feed.failure?.isArriving;
    const record = isEarly ? feed.failure : feed;
    if (isEarly) checkEarlyRestart(feed);
    else {
      checkRestart(feed, end);
      feed.isOut = false;
    }
    this.tab.react('restart');
    // Also the outcome of a throw.
    record.restarts = false;
    record.restarts = ANSWERS[feed.answer](end) ?? end.reason === 'lost';
    if (!isEarly && !feed.restarts) feed.hasTold = true;
    return feed.answer === 'default' ? undefined : record.restarts;
  }
}
