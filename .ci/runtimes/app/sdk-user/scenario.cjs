// What a user does with the shop's SDK, however it was loaded.
module.exports = async function runScenario({ createSdk, paginate, NotFoundError, ClientError }, url) {
  let tokens;
  let refreshes = 0;
  const { api, live } = createSdk({
    url,
    getAccessToken: () => tokens?.accessToken,
    async onTokenExpired() {
      refreshes++;
      tokens = await api.refresh({ refreshToken: tokens.refreshToken });
    },
  });
  const expireTokens = () => fetch(new URL('/expire-tokens', url));

  tokens = await api.logIn({ email: 'a@example.com', password: 'demo' });
  await expireTokens();
  const emails = (await Promise.all([api.me(), api.me()])).map(({ email }) => email);

  const titles = [];
  for await (const { title } of paginate(api.products, { first: 1 }, { limit: 2 }).items()) titles.push(title);

  // From a cursor, so that it does not matter whether the second order is placed before the feed has started.
  await api.placeOrder({ input: { productId: 'product-1' } });
  await expireTokens();
  await live.connect();
  const events = live.orderFeed.iterate({ after: '0' });
  await live.whenConnected();
  await api.placeOrder({ input: { productId: 'product-1', quantity: 2 } });
  const { node: order } = (await events.next()).value.orderFeed;
  await live.disconnect();

  const error = await api.order({ id: 'missing' }).catch((thrown) => thrown);
  return {
    emails,
    refreshes,
    titles,
    order: { quantity: order.quantity, hasDate: order.placedAt instanceof Date },
    isNotFound: error instanceof NotFoundError && error instanceof ClientError,
  };
};
