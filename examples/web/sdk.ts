import type { CacheSnapshot } from 'graphql-keel/cache';
import { NormalizedCache } from 'graphql-keel/cache';
import { possibleTypes } from '../shop/sdk/generated/possible-types.js';
import { ShopApi, ShopLive } from '../shop/sdk/shop-sdk.js';

/** What the connection panel shows, beside the socket's own state. */
export interface Vitals {
  readonly latencyMs?: number;
  readonly refreshes: number;
  readonly reconnects: number;
}

export interface Sdk {
  readonly cache: NormalizedCache;
  readonly api: ShopApi;
  readonly live: ShopLive;
  readonly vitals: { get: () => Vitals; subscribe: (listener: () => void) => () => void };
}

/** One for the browser, and one for each request on the server. */
export function createSdk(url: string, initialState?: CacheSnapshot): Sdk {
  const listeners = new Set<() => void>();
  let vitals: Vitals = { refreshes: 0, reconnects: 0 };
  const record = (change: Partial<Vitals>): void => {
    vitals = { ...vitals, ...change };
    for (const listener of listeners) listener();
  };

  class Api extends ShopApi {
    override async onTokenExpired(): Promise<void> {
      await super.onTokenExpired();
      record({ refreshes: vitals.refreshes + 1 });
    }
  }
  class Live extends ShopLive {
    protected override latencyMeasured = (latencyMs: number) => record({ latencyMs });
    protected override onReconnected = () => record({ reconnects: vitals.reconnects + 1 });
    // The connection panel shows that it is reconnecting, so there is nothing to log.
    protected override onSocketConnectionError = () => undefined;
  }

  const cache = new NormalizedCache({ possibleTypes, initialState });
  const api = new Api(url, {}, { cache });
  const subscribe = (listener: () => void) => {
    listeners.add(listener);
    return () => void listeners.delete(listener);
  };
  return {
    cache,
    api,
    live: new Live(url, api, { cache, keepAliveMs: 1000 }),
    vitals: { get: () => vitals, subscribe },
  };
}
