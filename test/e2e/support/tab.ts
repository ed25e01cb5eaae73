// The app in each browser tab. `?mode=` is `headers` or `cookies`; `?lag=` delays other tabs' token writes.
import {
  AuthSession,
  ClientError,
  GraphQLClient,
  shareReset,
  SubscriptionClient,
  webLock,
} from '../../../src/portable.js';

const query = new URLSearchParams(location.search);
const useCookies = query.get('mode') === 'cookies';
const writer = crypto.randomUUID();

function readTokens() {
  const entry = JSON.parse(localStorage.getItem('tokens') ?? '{}');
  const visible = entry.writer === writer || !entry.previous || Date.now() - entry.at >= Number(query.get('lag'));
  return (visible ? entry.tokens : entry.previous) ?? {};
}

function writeTokens(tokens) {
  localStorage.setItem(
    'tokens',
    JSON.stringify({ tokens, previous: readTokens().accessToken && readTokens(), writer, at: Date.now() }),
  );
}

class TokenExpiredError extends ClientError {}

const session = new AuthSession({ lock: webLock('shop') });
shareReset(session, 'shop');

class Api extends GraphQLClient {
  errorMap = { TOKEN_EXPIRED: TokenExpiredError };
  logIn = this.createMutation(
    'mutation ($useCookies: Boolean) { logIn(email: "tabs@example.com", password: "demo", useCookies: $useCookies) { accessToken refreshToken } }',
  );
  refresh = this.createMutation(
    'mutation ($refreshToken: String) { refresh(refreshToken: $refreshToken) { accessToken refreshToken } }',
  );
  me = this.createQuery('{ me { email } }', { authenticated: true });
  upload = this.createMutation('mutation ($file: Upload!) { uploadAvatar(file: $file) { avatar { name size } } }', {
    authenticated: true,
  });

  async onTokenExpired() {
    writeTokens(await this.refresh({ refreshToken: readTokens().refreshToken }));
  }
}

class Live extends SubscriptionClient {
  connectionParams = () => (useCookies ? {} : { authorization: readTokens().accessToken });
  isTokenExpired = ({ code }) => code === 4403;
  onTokenExpired = () => api.onTokenExpired();
  onConnected = () => window.connections++;
}

const api = new Api('/graphql', {
  session,
  authentication: {
    type: useCookies ? 'cookies' : 'headers',
    getAccessToken: () => readTokens().accessToken,
    isTokenExpired: (error) => error instanceof TokenExpiredError,
  },
});
const live = new Live({
  host: '/graphql',
  session,
  retryWait: () => new Promise((resolve) => setTimeout(resolve, 100)),
});
live.signalReady();

Object.assign(window, {
  api,
  live,
  webLock,
  connections: 0,
  logIn: async () => writeTokens(await api.logIn({ useCookies })),
  hasToken: () => useCookies || !!readTokens().accessToken,
  call: () => Promise.all([1, 2, 3].map(() => api.me().then(({ email }) => email, String))),
});
