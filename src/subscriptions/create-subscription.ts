import { resetSignalOf, type AuthSession } from '../auth/auth-session.js';
import { guard } from '../runtime/guard.js';
import type { PreparedDocument } from '../operation/document.js';
import { iterateEvents } from './iterate-events.js';
import type { Consumer, Definition, Registry } from './registry.js';
import type { Subscription } from './subscription.js';

/** The three ways to consume one named subscription. `dispatcher` is the consumer behind `subscribe`. */
export function createSubscription(
  definition: Definition,
  registry: Registry,
  dispatcher: Consumer,
  session: AuthSession,
): Subscription<unknown, unknown> {
  const { name, document } = definition;
  return {
    document: document as PreparedDocument<unknown, unknown>,
    session,
    subscribe(input) {
      const onWire = new Promise<void>((resolve) => registry.add(definition, input, dispatcher, resolve));
      // Bad input reaches a caller who awaits, and is reported for one who does not.
      void guard(name, () => onWire, registry.report);
      return onWire;
    },
    unsubscribe(input) {
      guard(
        name,
        () => {
          registry.remove(definition, input, dispatcher);
        },
        registry.report,
      );
    },
    listen: (input, handler, { onError, onComplete } = {}) =>
      registry.add(definition, input, {
        handlesErrors: !!onError,
        next: (event) => event === null || handler(event),
        error: onError,
        end: (error) => (error ? onError?.(error) : onComplete?.()),
      }),
    iterate: (input, options) =>
      iterateEvents(name, (consumer) => registry.add(definition, input, consumer), resetSignalOf(session), options),
  };
}
