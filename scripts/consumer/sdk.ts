// An SDK as a team would publish it. It is compiled, with declarations, as ESM and as CommonJS.
import { ClientError, gql, GraphQLClient, SubscriptionClient, type SocketCloseEvent } from 'graphql-keel';

const state = { token: '' };

export class Api extends GraphQLClient {
  readonly errorMap = { TOKEN_EXPIRED: ClientError };
  onTokenExpired = this.signalTokenRefreshFailed;
  logIn = this.createMutation<void, { accessToken: string }>(
    'mutation { logIn(email: "a@example.com", password: "demo") { accessToken } }',
  );
  me = this.makeQuery<void, { me: { email: string } }>(
    gql`
      query Me {
        me {
          email
        }
      }
    `,
    { authenticated: true },
  );
  order = this.makeMutation('mutation { placeOrder(input: { productId: "product-1" }) { id } }', {
    authenticated: true,
  });
}

export class Live extends SubscriptionClient {
  connectionParams = () => ({ authorization: state.token });
  isTokenExpired = ({ code }: SocketCloseEvent) => code === 4403;
  onTokenExpired = this.signalTokenRefreshFailed;
  onError = console.error;
  dispatch = console.log;
  feed = this.makeSubscription<void, { orderFeed: { cursor: string } }>({
    name: 'feed',
    subscription: 'subscription { orderFeed(after: "-1") { cursor } }',
  });
}

async function main(url: string): Promise<void> {
  const api = new Api(url, {
    authentication: { type: 'headers', getAccessToken: () => state.token, isTokenExpired: () => false },
  });
  const live = new Live({ host: url, session: api.session });
  state.token = (await api.logIn()).accessToken;
  live.signalReady();
  await live.connect();
  await api.order();
  for await (const { orderFeed } of live.feed.iterate()) {
    console.log((await api.me()).me.email, orderFeed.cursor);
    break;
  }
  await live.disconnect();
}

void main(process.argv[2] ?? '');
