import { AuthSession, ClientError, GraphQLClient, type RefreshLock } from 'graphql-keel';
import type { Redis } from 'ioredis';
import { Mutex } from 'redis-semaphore';
import { GetMeDocument, RefreshDocument } from '../shop/sdk/generated/operations.js';

class TokenExpiredError extends ClientError {}

/** The holder renews its lease while it lives, so a killed one delays the others by `leaseMs` at most. */
export function redisLock(redis: Redis, key: string, leaseMs = 5000): RefreshLock {
  return async (task) => {
    const mutex = new Mutex(redis, key, { lockTimeout: leaseMs, acquireTimeout: 30_000 });
    await mutex.acquire();
    try {
      return await task();
    } finally {
      await mutex.release();
    }
  };
}

/** One of several servers that share a login. The tokens live in Redis, beside the lock. */
export class FleetApi extends GraphQLClient {
  readonly errorMap = { TOKEN_EXPIRED: TokenExpiredError };

  constructor(
    url: string,
    readonly redis: Redis,
    leaseMs?: number,
  ) {
    super(url, {
      session: new AuthSession({ lock: redisLock(redis, 'shop:refresh', leaseMs) }),
      authentication: {
        type: 'headers',
        // Read from Redis each time: that is how a server finds out that another has refreshed.
        getAccessToken: () => redis.hget('shop:tokens', 'accessToken'),
        isTokenExpired: (error) => error instanceof TokenExpiredError,
      },
    });
  }

  async onTokenExpired(): Promise<void> {
    const refreshToken = await this.redis.hget('shop:tokens', 'refreshToken');
    await this.redis.hset('shop:tokens', await this.#refresh({ refreshToken }));
  }

  readonly #refresh = this.createMutation(RefreshDocument);
  readonly getMe = this.createQuery(GetMeDocument, { authenticated: true });
}
