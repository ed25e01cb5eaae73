// Random steps against an in-memory server whose replies are delayed and reordered. MODEL_RUNS=5000 runs more seeds.
import { prepareDocument } from 'graphql-keel';
import { NormalizedCache, watchQuery } from 'graphql-keel/cache';
import { expect, it } from 'vitest';
import { flush, silence } from '../support/async.js';
import { TestClient } from '../support/client.js';
import { Account } from './model-server.js';

const RUNS = Number(process.env.MODEL_RUNS ?? 60);
const STEPS = 80;
const GUESS = 'a guess';
/** The first task is never removed. */
const FIRST = '1001';

const IDS = 'query Ids { tasks { id } }';
const QUERIES = [
  IDS,
  'query Titles { tasks { id title } }',
  'query Stars { tasks { id stars } }',
  'query Badges { tasks { id title badge } }',
  `query Detail { task(id: "${FIRST}") { id title stars } }`,
  'query Payment { latest { payee amount } }',
  'query Amount { latest { amount } }',
  'query Payee { latest { payee } }',
];
const STARS = 'fragment Stars on Task { stars }';
const RENAMED = prepareDocument('subscription { renamed { id title } }');

function randomSource(seed) {
  let state = Math.imul(seed, 0x9e3779b1) | 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

const withoutTypenames = (data) =>
  data && JSON.parse(JSON.stringify(data, (key, value) => (key === '__typename' ? undefined : value)));

function editList(cache, edit) {
  cache.setQueryData(IDS, {}, (cached) => cached && { tasks: edit(cached.tasks) });
}

function insert(cache, { id }) {
  const byId = (one, other) => one.id.localeCompare(other.id);
  editList(cache, (rows) => [...rows.filter((row) => row.id !== id), { __typename: 'Task', id }].sort(byId));
}

class World {
  account = new Account('user 0');
  /** In the order in which they were sent. One that the server has run has a `reply`. */
  wire = [];
  watchers = new Set();
  /** By task, the count in the last reply to a star. Stars only go up. */
  confirmedStars = new Map();
  cache = new NormalizedCache({ lookups: { 'Query.task': 'Task' } });
  api = new TestClient(undefined, {
    cache: this.cache,
    transport: ({ document, variables }) =>
      new Promise((resolve) => this.wire.push({ document, variables, resolve, account: this.account })),
  });
  #resets = 0;

  constructor(seed) {
    this.random = randomSource(seed);
    this.decodeEvent = this.cache.adaptSubscription(RENAMED, this.api.session).decode;
  }

  pick(items) {
    return items[this.random(items.length || 1)];
  }

  /** A task that the app has been told of. */
  someId() {
    const isNews = (id) => this.account.events.some(({ added }) => added?.id === id);
    return this.pick(this.account.tasks.filter(({ id }) => !isNews(id))).id;
  }

  mutate(selection, { optimisticData, update } = {}) {
    const options = { update, optimisticData: this.random(2) ? optimisticData : undefined };
    return this.api.request(`mutation { ${selection} }`, {}, options).catch(() => undefined);
  }

  /** Queries run in any order, and mutations in the order in which they were sent. Some of those are refused. */
  runRequest() {
    const waiting = this.wire.filter(({ reply }) => !reply);
    const isMutation = ({ document }) => document.kind === 'mutation';
    const chosen = this.pick(waiting);
    if (!chosen) return;
    const request = isMutation(chosen) ? waiting.find(isMutation) : chosen;
    const isRefused = isMutation(request) && this.random(5) === 0;
    request.reply = isRefused
      ? { data: null, errors: [{ message: 'Refused' }] }
      : request.account.execute(request.document.text, request.variables);
  }

  deliverReply() {
    const request = this.pick(this.wire.filter(({ reply }) => reply));
    if (!request) return;
    this.wire.splice(this.wire.indexOf(request), 1);
    request.resolve({ ...request.reply, status: 200, headers: new Headers() });
  }

  deliverEvent() {
    const { renamed, added, paid } = this.account.events.shift() ?? {};
    if (renamed) this.decodeEvent({ renamed });
    if (added) insert(this.cache, added);
    if (paid) this.cache.invalidate('Query', 'latest');
  }

  watch() {
    const text = this.pick(QUERIES);
    const fetchPolicy = this.pick(['cache-first', 'cache-and-network']);
    const observer = watchQuery(this.api.makeQuery(text), { fetchPolicy });
    const shown = [observer.state.data];
    this.watchers.add({ text, observer, shown, stop: observer.subscribe(({ data }) => shown.push(data)) });
  }

  unwatch() {
    const watcher = this.pick([...this.watchers]);
    watcher?.stop();
    this.watchers.delete(watcher);
  }

  async star() {
    const { account } = this;
    const id = this.someId();
    const data = await this.mutate(`star(id: "${id}") { id stars }`);
    if (!data?.star || account !== this.account) return;
    this.confirmedStars.set(id, Math.max(data.star.stars, this.confirmedStars.get(id) ?? 0));
  }

  rename() {
    const id = this.someId();
    const optimisticData = { rename: { __typename: 'Task', id, title: GUESS } };
    this.mutate(`rename(id: "${id}", title: "${this.account.newTitle()}") { id title }`, { optimisticData });
  }

  add() {
    this.mutate('add { id title stars }', {
      optimisticData: { add: { __typename: 'Task', id: GUESS, title: GUESS, stars: 0 } },
      update: (cache, { add }) => insert(cache, add),
    });
  }

  remove() {
    const id = this.someId();
    if (id === FIRST) return;
    this.mutate(`remove(id: "${id}")`, {
      optimisticData: { remove: id },
      update: (cache, { remove }) => editList(cache, (rows) => rows.filter((row) => row.id !== remove)),
    });
  }

  /** A late reply may fill in, as stale, a field that the cache has been told to forget. */
  collectGarbage() {
    this.cache.gc();
    for (const id of this.confirmedStars.keys()) {
      if (!this.cache.readFragment({ fragment: STARS, entity: `Task:${id}` })) this.confirmedStars.delete(id);
    }
  }

  reset() {
    this.account = new Account(`user ${++this.#resets}`);
    this.confirmedStars.clear();
    this.api.session.reset();
  }

  /** Each with how often it is chosen. */
  steps = [
    [14, () => this.runRequest()],
    [12, () => this.deliverReply()],
    [4, () => this.deliverEvent()],
    [3, () => this.watch()],
    [1, () => this.unwatch()],
    [3, () => void this.pick([...this.watchers])?.observer.refetch()],
    [2, () => void this.api.request(this.pick(QUERIES), {}, { fetchPolicy: 'network-only' }).catch(() => undefined)],
    [3, () => void this.star()],
    [2, () => this.rename()],
    [1, () => this.add()],
    [1, () => this.remove()],
    [1, () => void this.mutate('pay { query { latest { amount } } }', { update: forgetPayment })],
    [1, () => this.account.rename({ id: this.someId(), title: this.account.newTitle() })],
    [1, () => this.account.events.push({ added: this.account.add() })],
    [1, () => (this.account.pay(), this.account.events.push({ paid: true }))],
    [1, () => this.cache.evict(`Task:${this.someId()}`, this.pick(['title', 'stars']))],
    [1, () => this.cache.evict('Query', this.pick(['tasks', 'latest']))],
    [1, () => this.cache.invalidateQuery(this.pick(QUERIES))],
    [1, () => (this.random(2) ? this.cache.invalidateType('Task') : this.cache.invalidate(`Task:${this.someId()}`))],
    [1, () => this.collectGarbage()],
    [1, () => this.random(3) === 0 && this.reset()],
  ].flatMap(([weight, step]) => Array(weight).fill(step));

  /** What is wrong with anything that has been shown since the last look. */
  faults() {
    const faults = [];
    const { history } = this.account;
    for (const { text, shown } of this.watchers) {
      for (const { tasks = [], task, latest } of shown.splice(0).filter(Boolean)) {
        const titles = [...tasks, task].filter((row) => row?.title && row.title !== GUESS);
        const facts = titles.map(({ id, title }) => `${id} ${title}`);
        if (latest?.payee && latest.amount) facts.push(`${latest.payee} ${latest.amount}`);
        for (const fact of facts) if (!history.has(fact)) faults.push(`${text} showed "${fact}", which never was`);
      }
    }
    for (const [id, confirmed] of this.confirmedStars) {
      const { stars = confirmed } = this.cache.readFragment({ fragment: STARS, entity: `Task:${id}` }) ?? {};
      if (stars < confirmed) faults.push(`task ${id} went back from ${confirmed} stars to ${stars}`);
    }
    if (JSON.stringify(this.cache.flush()).includes(GUESS)) faults.push('a guess is in the snapshot');
    return faults;
  }

  async take(step) {
    step();
    await flush();
    expect(this.faults()).toEqual([]);
  }

  async calmDown() {
    for (let turn = 0; this.wire.length + this.account.events.length > 0; turn++) {
      if (turn > 1000) throw new Error('The requests never end.');
      await this.take(this.pick([() => this.runRequest(), () => this.deliverReply(), () => this.deliverEvent()]));
    }
  }
}

/** A reply that has only the amount cannot show that a cached payee is out of date. */
function forgetPayment(cache) {
  cache.invalidate('Query', 'latest');
}

async function play(seed) {
  const world = new World(seed);
  for (let times = 0; times < 3; times++) await world.take(() => world.watch());
  for (let step = 0; step < STEPS; step++) await world.take(world.pick(world.steps));
  await world.calmDown();
  for (const { text, observer, stop } of world.watchers) {
    const { data, loading } = observer.state;
    expect([withoutTypenames(data), loading], text).toEqual([world.account.execute(text).data, false]);
    stop();
  }
}

it(
  'shows only what the server had, and once things are calm what it has',
  { timeout: 20_000 + RUNS * 200 },
  async () => {
    const reported = silence();
    const failures = [];
    for (let seed = 1; seed <= RUNS; seed++) {
      await play(seed).catch((error) =>
        failures.push(`seed ${seed}: ${error.message} ${JSON.stringify(error.actual)}`),
      );
    }
    expect([failures, reported.mock.calls]).toEqual([[], []]);
  },
);
