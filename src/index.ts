// The entry point for Node: the same exports, with `ws` to fall back on.
export * from './portable.js';
export {
  SubscriptionClient,
  SubscriptionClient as SubscriptionService,
} from './subscriptions/node-subscription-client.js';
