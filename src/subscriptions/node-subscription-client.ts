import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import type { SubscriptionClientOptions } from './options.js';
import { webSocketFallbacks } from './platform.js';
import { SubscriptionClient as PortableSubscriptionClient } from './subscription-client.js';

// Node 20 has no global `WebSocket`. Only the entry for Node imports this, so `ws` stays out of other bundles.
// Editors show this class's comment to users on Node, so it repeats its parent's.

/**
 * The base class for the subscriptions of an SDK. It keeps one socket, which reconnects and refreshes its token by
 * itself. Extend it, fill in the five abstract hooks, and define each subscription with `makeSubscription`. A hook that
 * throws is logged and breaks nothing, unless its comment says otherwise.
 */
export abstract class SubscriptionClient extends PortableSubscriptionClient {
  /** Checks the options, and throws if one cannot work. No socket opens until `signalReady()` and `connect()`. */
  constructor(options: SubscriptionClientOptions) {
    super(options);
    webSocketFallbacks.set(this, async () => (await import('ws')).default);
  }
}

matchAcrossCopies(SubscriptionClient, 'SubscriptionClient');
