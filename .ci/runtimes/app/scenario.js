// What every runtime has to do: a query, one refresh for two calls and a socket, and a subscription that outlives it.
import { ClientError, GraphQLClient, SubscriptionClient } from 'graphql-keel';

class TokenExpiredError extends ClientError {}

export class Api extends GraphQLClient {
  errorMap = { TOKEN_EXPIRED: TokenExpiredError };

  constructor(url, login, options) {
    super(url, {
      authentication: {
        type: 'headers',
        getAccessToken: () => login.tokens?.accessToken,
        isTokenExpired: (error) => error instanceof TokenExpiredError,
      },
      ...options,
    });
    this.login = login;
  }

  async onTokenExpired() {
    this.login.refreshes++;
    this.login.tokens = await this.refresh({ token: this.login.tokens.refreshToken });
  }

  logIn = this.createMutation(
    'mutation LogIn { logIn(email: "a@example.com", password: "demo") { accessToken refreshToken } }',
  );
  refresh = this.createMutation(
    'mutation Refresh($token: String) { refresh(refreshToken: $token) { accessToken refreshToken } }',
  );
  getMe = this.makeQuery('query Me { me { id email } }', { authenticated: true });
  placeOrder = this.makeMutation('mutation PlaceOrder { placeOrder(input: { productId: "product-1" }) { id } }', {
    authenticated: true,
  });
}

export class Live extends SubscriptionClient {
  constructor(host, api) {
    super({ host, session: api.session });
    this.api = api;
  }

  connectionParams = () => ({ authorization: this.api.login.tokens.accessToken });
  isTokenExpired = ({ code }) => code === 4403;
  onTokenExpired = () => this.api.onTokenExpired();
  orders = this.makeSubscription({
    name: 'orders',
    subscription: 'subscription Orders($after: String) { orderFeed(after: $after) { cursor } }',
    resume: ({ orderFeed }) => ({ after: orderFeed.cursor }),
  });
}

/** Takes the URL of the example shop, as the harness starts it. */
export async function runScenario(url) {
  const login = { tokens: undefined, refreshes: 0 };
  const api = new Api(url, login);
  const live = new Live(url.replace(/^http/, 'ws'), api);
  const getEmail = async () => (await api.getMe()).me.email;

  login.tokens = await api.logIn();
  const email = await getEmail();

  live.signalReady();
  await live.connect();
  await api.placeOrder();
  const cursors = [];
  let emailsAfterExpiry;
  for await (const { orderFeed } of live.orders.iterate({ after: '-1' })) {
    cursors.push(orderFeed.cursor);
    if (cursors.length === 2) break;
    await (await fetch(url.replace('/graphql', '/expire-tokens'))).text();
    emailsAfterExpiry = await Promise.all([getEmail(), getEmail()]);
    await api.placeOrder();
  }
  await live.disconnect();

  return { email, emailsAfterExpiry, refreshes: login.refreshes, cursors };
}
