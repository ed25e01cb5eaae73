import { mergeLayers, toLayer, type HeaderMap } from '../http/headers.js';
import { hiddenSlot } from '../runtime/hidden-slot.js';
import { isReactNative } from '../runtime/is-react-native.js';
import { createWarnOnce } from '../runtime/warn-once.js';
import type { SubscriptionClientOptions } from './options.js';
import type { Platform, Protocol } from './protocol.js';
import type { WebSocketClass } from './socket-types.js';
import type { Socket } from './web-socket.js';

/** By client: where to get a WebSocket class if there is neither a `wsImpl` nor a global one. */
export const webSocketFallbacks = /* @__PURE__ */ hiddenSlot<() => Promise<WebSocketClass>>('webSocketFallback');

/** By `wsImpl`: the protocol of a test double that brings its own. */
export const ownProtocols = /* @__PURE__ */ hiddenSlot<Protocol>('ownProtocol');

export function platformFor(client: object, { wsImpl, wsOptions }: SubscriptionClientOptions): Platform {
  const warnOnce = createWarnOnce();

  async function findClass(): Promise<unknown> {
    const loadFallback = webSocketFallbacks.find(client);
    // The global class of a newer Node takes no options.
    if (!wsImpl && wsOptions && loadFallback) return loadFallback();
    return wsImpl ?? globalThis.WebSocket ?? loadFallback?.();
  }

  return {
    async loadWebSocket() {
      const SocketClass = checkClass(await findClass());
      const options: unknown = typeof wsOptions === 'function' ? await wsOptions() : wsOptions;
      if (!options) return (url, subprotocol) => new SocketClass(url, subprotocol);

      if (SocketClass === globalThis.WebSocket && !isReactNative()) {
        warnOnce(
          "The option wsOptions is ignored: this runtime's WebSocket takes none. Send credentials in connectionParams.",
        );
      }
      // `ws` would read nothing from a `Headers` object, and throw for a value of `undefined`.
      const { headers } = options as { headers?: HeaderMap };
      const usable = headers ? { ...options, headers: mergeLayers([toLayer(headers, warnOnce)]) } : options;
      return (url, subprotocol) => new SocketClass(url, subprotocol, usable);
    },
  };
}

function checkClass(given: unknown): new (url: string, subprotocol: string, options?: unknown) => Socket {
  if (!given) throw new TypeError('This runtime has no global WebSocket. Pass a WebSocket class as wsImpl.');
  if (typeof given !== 'function') {
    throw new TypeError(
      "The wsImpl option is not a class. Pass the WebSocket class itself, as in import { WebSocket } from 'ws'.",
    );
  }
  // Any library's class will do. All have the standard interface.
  return given as ReturnType<typeof checkClass>;
}
