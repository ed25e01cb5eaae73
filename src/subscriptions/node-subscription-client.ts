import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import type { SubscriptionClientOptions } from './options.js';
import { webSocketFallbacks } from './platform.js';
import { SubscriptionClient as PortableSubscriptionClient } from './subscription-client.js';

/** Node 20 has no global `WebSocket`. Only the entry for Node imports this, so `ws` stays out of other bundles. */
export abstract class SubscriptionClient extends PortableSubscriptionClient {
  constructor(options: SubscriptionClientOptions) {
    super(options);
    webSocketFallbacks.set(this, async () => (await import('ws')).default);
  }
}

matchAcrossCopies(SubscriptionClient, 'SubscriptionClient');
