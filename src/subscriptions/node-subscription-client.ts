import type { ConnectionSettings } from './connection.js';
import type { SubscriptionClientOptions } from './options.js';
import { SubscriptionClient as PortableSubscriptionClient } from './subscription-client.js';

/** Node 20 has no global `WebSocket`. Only the entry for Node imports this, so `ws` stays out of other bundles. */
export abstract class SubscriptionClient extends PortableSubscriptionClient {
  constructor(options: SubscriptionClientOptions) {
    const settings: ConnectionSettings = { ...options, loadWebSocket: async () => (await import('ws')).default };
    super(settings);
  }
}
