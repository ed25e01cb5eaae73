import { NormalizedCache } from 'graphql-keel/cache';
import { useMutation, useQuery, useSubscription } from 'graphql-keel/react';
import { createElement, useEffect } from 'react';
import { create } from 'react-test-renderer';
import { Api, Live } from './scenario.js';

function Order({ api, live, onShown }) {
  const email = useQuery(api.getMe).data?.me.email;
  const cursor = useSubscription(live.orders, { variables: { after: '-1' } }).data?.orderFeed.cursor;
  const [placeOrder, { data: order }] = useMutation(api.placeOrder);
  useEffect(() => void placeOrder(), [placeOrder]);
  useEffect(() => {
    if (email && cursor && order) onShown();
  });
  return `${email} has an order`;
}

/** Resolves with what a component shows once a query, a mutation and a subscription have all given it data. */
export async function runHooks(url) {
  const login = { tokens: undefined, refreshes: 0 };
  const api = new Api(url, login, { cache: new NormalizedCache() });
  const live = new Live(url.replace(/^http/, 'ws'), api);
  login.tokens = await api.logIn();
  live.signalReady();
  await live.connect();

  let root;
  await new Promise((onShown) => {
    root = create(createElement(Order, { api, live, onShown }));
  });
  const shown = root.toJSON();
  root.unmount();
  await live.disconnect();
  return shown;
}
