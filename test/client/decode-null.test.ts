import { prepareDocument } from 'graphql-keel';
import { NormalizedCache, watchQuery } from 'graphql-keel/cache';
import { LocalGraphQLClient } from 'graphql-keel/testing';
import { describe, expect, it } from 'vitest';
import { advance, connectedLive } from '../support/live-client.js';

describe('a decode step that gives null', () => {
  const due = { ...prepareDocument('query Due { due }'), decode: () => null };
  const client = (options) => new LocalGraphQLClient({ Due: { due: 'never' } }, options);

  it('gives null from a method, from raw and from a method for one root field', async () => {
    const api = client();
    expect([await api.request(due), (await api.makeQuery(due).raw()).data, await api.createQuery(due)()]).toEqual([
      null,
      null,
      null,
    ]);
  });

  it('gives null to a watcher', async () => {
    const observer = watchQuery(client({ cache: new NormalizedCache() }).makeQuery(due));
    expect(await observer.refetch()).toMatchObject({ data: null, error: undefined });
  });

  it('gives null to a subscription’s eventCreator', async () => {
    const { live, server } = await connectedLive();
    const subscription = { ...prepareDocument('subscription { changed }'), decode: () => null };
    await live.makeSubscription({ name: 'decoded', subscription, eventCreator: (data) => ({ data }) }).subscribe();
    await advance();
    server.last.emit('wire');
    expect(live.events).toEqual([{ data: null }]);
  });
});

it('a decode step that returns nothing leaves the data as it is', async () => {
  const api = new LocalGraphQLClient({ Due: { due: 'never' } });
  expect(await api.request({ ...prepareDocument('query Due { due }'), decode: () => undefined })).toEqual({
    due: 'never',
  });
});
