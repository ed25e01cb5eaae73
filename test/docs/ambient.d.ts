// What the samples in the docs may use without defining it.
declare const url: string;
declare const wsUrl: string;
declare const tokens: { accessToken?: string | null; refreshToken?: string | null };
declare const session: import('graphql-keel').AuthSession;
declare const authentication: import('graphql-keel').Authentication;
declare const api: import('../../examples/shop/sdk/shop-sdk.js').ShopApi;
declare const live: import('../../examples/shop/sdk/shop-sdk.js').ShopLive;
declare const signal: AbortSignal;
declare const Api: new (
  url: string | undefined,
  options?: import('graphql-keel').GraphQLClientOptions,
) => import('graphql-keel').GraphQLClient;
declare const Live: new (
  options: import('graphql-keel').SubscriptionClientOptions,
) => import('graphql-keel').SubscriptionClient;
