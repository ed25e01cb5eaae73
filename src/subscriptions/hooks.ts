import type { Variables } from '../operation/document.js';
import { guard } from '../runtime/guard.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import type { SocketCloseEvent } from './socket-types.js';
import type { SubscriptionSource } from './subscription.js';

/** A `SubscriptionClient`'s protected hooks, as its parts see them. Each is looked up when it is called. */
export interface Hooks {
  connectionParams(): MaybePromise<Variables | undefined>;
  isTokenExpired(event: SocketCloseEvent): boolean;
  onTokenExpired(reset: AbortSignal): unknown;
  isFatal(event: SocketCloseEvent): boolean;
  onError(event: SocketCloseEvent): unknown;
  dispatch(event: unknown): unknown;
  onConnecting?(): unknown;
  onConnected?(ackPayload: Variables | undefined): unknown;
  onReconnected?(): unknown;
  onDisconnected?(event: SocketCloseEvent): unknown;
  latencyMeasured?(ms: number): unknown;
  onSubscriptionError?(error: unknown, source: SubscriptionSource): unknown;
  onSocketConnectionError?(event: SocketCloseEvent): unknown;
}

/** Calls a hook if the subclass has it. A throw is reported and gives `undefined`. */
export function callHook<Name extends keyof Hooks>(
  hooks: Hooks,
  name: Name,
  ...args: Parameters<Required<Hooks>[Name]>
): unknown {
  return guard(name, () => (hooks[name] as ((...args: unknown[]) => unknown) | undefined)?.(...args));
}
