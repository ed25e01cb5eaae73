import { AuthSession, ClientError, GraphQLClient, SubscriptionClient } from 'graphql-keel';
import type { AuthSessionOptions, SocketCloseEvent } from 'graphql-keel';
import * as operations from './generated/operations.js';

export class NotFoundError extends ClientError<{ id: string }> {}
export class InvalidCredentialsError extends ClientError {}
export class TokenExpiredError extends ClientError {}

/** Where the tokens live: a plain object will do, and so will accessors over `localStorage`. */
export interface TokenStore {
  accessToken?: string | null;
  refreshToken?: string | null;
}

export class ShopApi extends GraphQLClient {
  readonly errorMap = {
    NOT_FOUND: NotFoundError,
    INVALID_CREDENTIALS: InvalidCredentialsError,
    TOKEN_EXPIRED: TokenExpiredError,
  };

  constructor(
    url: string,
    readonly tokens: TokenStore,
    session: AuthSession,
  ) {
    super(url, {
      session,
      authenticated: true,
      authentication: {
        type: 'headers',
        getAccessToken: () => tokens.accessToken,
        isTokenExpired: (error) => error instanceof TokenExpiredError,
      },
    });
  }

  async onTokenExpired(): Promise<void> {
    Object.assign(this.tokens, await this.#refresh({ refreshToken: this.tokens.refreshToken }));
  }

  async logIn(email: string, password: string): Promise<void> {
    const tokens = await this.#logIn({ email, password });
    this.logOut();
    Object.assign(this.tokens, tokens);
  }

  logOut(): void {
    Object.assign(this.tokens, { accessToken: null, refreshToken: null });
    this.session.reset();
  }

  readonly #logIn = this.createMutation(operations.LogInDocument, { authenticated: false });
  readonly #refresh = this.createMutation(operations.RefreshDocument, { authenticated: false });
  readonly getProducts = this.createQuery(operations.GetProductsDocument, { authenticated: false });
  readonly getMe = this.createQuery(operations.GetMeDocument);
  readonly search = this.createQuery(operations.SearchDocument);
  readonly placeOrder = this.createMutation(operations.PlaceOrderDocument);
  readonly uploadAvatar = this.createMutation(operations.UploadAvatarDocument);
  readonly getOrder = this.makeQuery(operations.GetOrderDocument, {
    converter: ({ order }) => ({ ...order, placedAt: new Date(order.placedAt) }),
  });
}

export type Order = operations.OrderFieldsFragment;

export class ShopLive extends SubscriptionClient {
  /** Receives the events of `orderFeed.subscribe()`. */
  onOrder?: (order: Order) => void;

  constructor(
    host: string,
    readonly api: ShopApi,
  ) {
    super({ host, session: api.session });
    this.signalReady();
  }

  protected connectionParams = () => ({ authorization: `Bearer ${this.api.tokens.accessToken ?? ''}` });
  protected isTokenExpired = ({ code, errors }: SocketCloseEvent) =>
    code === 4403 || errors?.[0]?.extensions?.code === 'TOKEN_EXPIRED';
  protected onTokenExpired = () => this.api.onTokenExpired();
  protected onError = ({ code, reason }: SocketCloseEvent) =>
    console.error('The socket closed for good:', code, reason);
  protected dispatch = (order: Order) => this.onOrder?.(order);

  readonly orderFeed = this.makeSubscription({
    name: 'orderFeed',
    subscription: operations.OrderFeedDocument,
    eventCreator: ({ orderFeed }) => orderFeed.node,
    resume: ({ orderFeed }) => ({ after: orderFeed.cursor }),
  });
}

export function createShopSdk(
  url: string,
  tokens: TokenStore = {},
  options?: AuthSessionOptions,
): { api: ShopApi; live: ShopLive } {
  const api = new ShopApi(url, tokens, new AuthSession(options));
  return { api, live: new ShopLive(url, api) };
}
