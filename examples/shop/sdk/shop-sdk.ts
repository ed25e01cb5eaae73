import { ClientError } from 'graphql-keel';
import type { GraphQLClientOptions, SocketCloseEvent, SubscriptionClientOptions } from 'graphql-keel';
import { incremental } from 'graphql-keel/incremental';
import { GeneratedClient, GeneratedSubscriptionClient, type OrderFeedSubscription } from './generated/sdk.js';

export class NotFoundError extends ClientError<{ id: string }> {}
export class InvalidCredentialsError extends ClientError {}
export class TokenExpiredError extends ClientError {}

/** Where the tokens live: a plain object will do, and so will accessors over `localStorage`. */
export interface TokenStore {
  accessToken?: string | null;
  refreshToken?: string | null;
}

export class ShopApi extends GeneratedClient {
  readonly errorMap = {
    NOT_FOUND: NotFoundError,
    INVALID_CREDENTIALS: InvalidCredentialsError,
    TOKEN_EXPIRED: TokenExpiredError,
  };

  constructor(
    url: string,
    readonly tokens: TokenStore,
    options?: GraphQLClientOptions,
  ) {
    super(url, {
      ...options,
      middleware: [incremental(), ...(options?.middleware ?? [])],
      authentication: {
        type: 'headers',
        getAccessToken: () => tokens.accessToken,
        isTokenExpired: (error) => error instanceof TokenExpiredError,
      },
    });
  }

  async onTokenExpired(): Promise<void> {
    Object.assign(this.tokens, await this.refresh({ refreshToken: this.tokens.refreshToken }));
  }

  async signIn(email: string, password: string): Promise<void> {
    const tokens = await this.logIn({ email, password });
    this.signOut();
    Object.assign(this.tokens, tokens);
  }

  signOut(): void {
    Object.assign(this.tokens, { accessToken: null, refreshToken: null });
    this.session.reset();
  }
}

export class ShopLive extends GeneratedSubscriptionClient {
  /** Receives the events of `orderFeed.subscribe()`. */
  onOrder?: (order: OrderFeedSubscription['orderFeed']['node']) => void;

  constructor(
    host: string,
    readonly api: ShopApi,
    options?: Partial<SubscriptionClientOptions>,
  ) {
    super({ ...options, host, session: api.session });
    this.signalReady();
  }

  protected connectionParams = () => ({ authorization: `Bearer ${this.api.tokens.accessToken ?? ''}` });
  protected isTokenExpired = ({ code, errors }: SocketCloseEvent) =>
    code === 4403 || errors?.[0]?.extensions?.code === 'TOKEN_EXPIRED';
  protected onTokenExpired = () => this.api.onTokenExpired();
  protected onError = ({ code, reason }: SocketCloseEvent) =>
    console.error('The socket closed for good:', code, reason);
  protected dispatch = ({ orderFeed }: OrderFeedSubscription) => this.onOrder?.(orderFeed.node);
  protected override resumeOrderFeed = ({ orderFeed }: OrderFeedSubscription) => ({ after: orderFeed.cursor });
}

export function createShopSdk(
  url: string,
  tokens: TokenStore = {},
  options?: GraphQLClientOptions,
  liveOptions?: Partial<SubscriptionClientOptions>,
): { api: ShopApi; live: ShopLive } {
  const api = new ShopApi(url, tokens, options);
  return { api, live: new ShopLive(url, api, { cache: options?.cache, ...liveOptions }) };
}
