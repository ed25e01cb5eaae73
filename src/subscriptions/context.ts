import type { RefreshMachine } from '../auth/refresh-machine.js';
import type { ClientJson } from '../runtime/json-codec.js';
import type { Hooks } from './hooks.js';
import type { KeepAlive } from './keep-alive.js';
import type { SocketSettings } from './options.js';
import type { ProblemReporter } from './problem-reporter.js';
import type { Platform, Protocol } from './protocol.js';

/** What the parts of one `SubscriptionClient` have in common. */
export interface ClientContext {
  readonly settings: SocketSettings;
  readonly hooks: Hooks;
  readonly machine: RefreshMachine;
  readonly protocol: Protocol;
  readonly platform: Platform;
  readonly json: ClientJson;
  readonly keepAlive: KeepAlive;
  readonly problems: ProblemReporter;
}
