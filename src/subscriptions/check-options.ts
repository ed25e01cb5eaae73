import { warn } from '../runtime/guard.js';
import { nearestName } from '../runtime/nearest-name.js';
import type { SubscriptionClientOptions } from './options.js';
import type { Protocol } from './protocol.js';

const KNOWN: Record<keyof SubscriptionClientOptions, true> = {
  cache: true,
  connectTimeoutMs: true,
  errorMap: true,
  generateID: true,
  host: true,
  json: true,
  keepAliveMs: true,
  lazy: true,
  lazyCloseMs: true,
  onPing: true,
  onPong: true,
  pingPayload: true,
  pongTimeoutMs: true,
  protocol: true,
  retryWait: true,
  session: true,
  wsImpl: true,
  wsOptions: true,
};

/** What to use in place of the options of graphql-ws and `ws`. */
const INSTEAD = new Map([
  ['agent', 'wsOptions.agent'],
  ['connectionAckWaitTimeout', 'connectTimeoutMs'],
  ['connectionParams', "the subclass's connectionParams member"],
  ['headers', 'wsOptions.headers'],
  ['jsonMessageReplacer', 'json'],
  ['jsonMessageReviver', 'json'],
  ['lazyCloseTimeout', 'lazyCloseMs'],
  ['on', "the subclass's hooks"],
  ['retryAttempts', "the subclass's isFatal member"],
  ['shouldRetry', "the subclass's isFatal member"],
  ['webSocketImpl', 'wsImpl'],
]);

/** Warns of options that were probably meant for us. Others may be the subclass's own, passed on with the rest. */
export function warnOfIgnoredOptions(options: SubscriptionClientOptions): void {
  if (typeof options.host !== 'function' && String(options.host).includes('#')) {
    warn("The socket's host has a fragment, which is never sent. If the # is part of a value, write it as %23.");
  }
  for (const [name, value] of Object.entries<unknown>({ ...options })) {
    if (value === undefined || name in KNOWN) continue;
    const instead = INSTEAD.get(name) ?? nearestName(name, Object.keys(KNOWN), name.length > 6 ? 2 : 1);
    if (instead) {
      warn(`The option ${name} of a SubscriptionClient is unknown, and is ignored. Did you mean ${instead}?`);
    }
  }
}

/** Anything but a protocol was once ignored like any unknown option, so it is still not refused. */
export function checkProtocol(protocol: SubscriptionClientOptions['protocol']): Protocol | undefined {
  if (protocol === undefined || typeof (protocol as Partial<Protocol> | null)?.load === 'function') return protocol;
  warn('The option protocol is ignored. Give it sse(), multipart() or legacyWebSocket(), from graphql-keel/protocols.');
  return undefined;
}
