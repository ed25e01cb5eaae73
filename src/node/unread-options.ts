import type { Operation } from '../operation/operation.js';
import type { WarnOnce } from '../runtime/warn-once.js';

/** It reads the first two. The rest mean nothing to Node's `fetch` either, or the client has warned of them. */
const NEEDS_NO_WARNING = new Set([
  'redirect',
  'dispatcher',
  'credentials',
  'mode',
  'keepalive',
  'priority',
  'headers',
  'signal',
  'method',
  'body',
]);

export function warnOfUnread({ fetchOptions = {} }: Operation, warnOnce: WarnOnce): void {
  for (const [name, value] of Object.entries<unknown>(fetchOptions)) {
    if (value === undefined || NEEDS_NO_WARNING.has(name)) continue;
    const advice = name === 'agent' ? 'Give nodeTransport a dispatcher.' : 'Leave it out.';
    warnOnce(`fetchOptions.${name} is ignored, because nodeTransport does not use fetch. ${advice}`);
  }
}
