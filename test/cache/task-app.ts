import { NormalizedCache, watchQuery } from 'graphql-keel/cache';
import { onTestFinished } from 'vitest';
import { flush } from '../support/async.js';
import { controlledClient } from '../support/client.js';

export const LIST = 'query List { tasks { id title } }';
export const RENAME = 'mutation Rename { rename { id title } }';

export const task = (id, title = id) => ({ __typename: 'Task', id, title });
export const tasks = (...ids) => ({ tasks: ids.map((id) => task(id)) });

/** A cached client with a list of tasks, whose requests the test answers by name. */
export function taskApp(cache = new NormalizedCache(), options = {}) {
  const { api, requests } = controlledClient({ cache, ...options });
  const list = api.makeQuery(LIST);
  const answered = new Set();

  /** Answers the newest open request of that name. */
  async function answer(name, data, errors?) {
    await flush();
    const request = requests.findLast((one) => one.body.operationName === name && !answered.has(one));
    if (!request) throw new Error(`No request ${name} is open.`);
    answered.add(request);
    await request.reply({ data, errors });
  }

  async function watch(method, watchOptions?) {
    const watcher = watchQuery(typeof method === 'string' ? api.makeQuery(method) : method, watchOptions);
    onTestFinished(watcher.subscribe(() => undefined));
    await flush();
    return watcher;
  }

  return {
    api,
    cache,
    list,
    requests,
    answer,
    watch,
    /** With no `data`, its request stays open. */
    async watchList(data?) {
      const watcher = await watch(list);
      if (data) await answer('List', data);
      return watcher;
    },
    names: () => requests.map(({ body }) => body.operationName),
    titles: (watcher) => watcher.state.data?.tasks.map((row) => row?.title),
    cachedTitles: () => cache.read(LIST).data?.tasks.map(({ title }) => title),
  };
}
