import { hiddenSlot } from '../runtime/hidden-slot.js';
import type { Platform, Protocol } from './protocol.js';
import type { WebSocketClass } from './socket-types.js';

/** By client: where to get a WebSocket class if there is neither a `wsImpl` nor a global one. */
export const webSocketFallbacks = /* @__PURE__ */ hiddenSlot<() => Promise<WebSocketClass>>('webSocketFallback');

/** By `wsImpl`: the protocol of a test double that brings its own. */
export const ownProtocols = /* @__PURE__ */ hiddenSlot<Protocol>('ownProtocol');

export function platformFor(client: object, wsImpl: unknown): Platform {
  return {
    async loadWebSocket() {
      const Socket = wsImpl ?? globalThis.WebSocket ?? (await webSocketFallbacks.find(client)?.());
      if (!Socket) throw new TypeError('This runtime has no global WebSocket. Pass a WebSocket class as wsImpl.');
      if (typeof Socket !== 'function') {
        throw new TypeError(
          "The wsImpl option is not a class. Pass the WebSocket class itself, as in import { WebSocket } from 'ws'.",
        );
      }
      return Socket as WebSocketClass;
    },
  };
}
