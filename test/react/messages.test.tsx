import { ResultCache } from 'graphql-keel/cache';
import { renderWithData, useConnectionState, useMutation, useQueryClient, useSubscription } from 'graphql-keel/react';
import { renderToString } from 'react-dom/server';
import { expect, it } from 'vitest';

it.each([
  ['useQueryClient', () => useQueryClient(), /^useQueryClient found no client\..* ClientContext\.Provider/],
  ['useMutation', () => useMutation('mutation { pay }'), /^A hook was given a mutation .* ClientContext\.Provider/],
  ['useSubscription', () => useSubscription('subscription { tick }'), /^useSubscription .* SubscriptionClientContext/],
  ['useConnectionState', () => useConnectionState(), /^useConnectionState .* SubscriptionClientContext/],
])('%s says how to give it a client', (_name, useHook, message) => {
  function Component() {
    useHook();
    return null;
  }
  const render = () => renderToString(<Component />);
  expect(render).toThrow(TypeError);
  expect(render).toThrow(message);
});

it('renderWithData names the option that is missing', async () => {
  await expect(renderWithData(null, { render: renderToString })).rejects.toThrow('as the cache option.');
  await expect(renderWithData(null, { cache: new ResultCache() })).rejects.toThrow('as the render option.');
});
