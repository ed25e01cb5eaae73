import type { RefreshMachine } from '../auth/refresh-machine.js';
import type { Hooks } from './hooks.js';
import type { SocketSettings } from './options.js';
import type { Platform, Protocol } from './protocol.js';

/** What the parts of one `SubscriptionClient` have in common. */
export interface ClientContext {
  readonly settings: SocketSettings;
  readonly hooks: Hooks;
  readonly machine: RefreshMachine;
  readonly protocol: Protocol;
  readonly platform: Platform;
}
