import type { Store } from '../examples/shop/server/store.js';

type Feed = ReturnType<Store['orderFeed']>;
type Step = Awaited<ReturnType<Feed['next']>>;

/**
 * What a feed does where its next event is due.
 * - `throw`: ends with an error frame.
 * - `complete`: ends as if it had no more.
 * - `fail`: gives a result that is nothing but an error, and goes on.
 */
export type Mishap = 'throw' | 'complete' | 'fail';

export interface FlakyFeeds {
  /** How many feeds the server has opened. */
  readonly opened: number;
  /** Has these happen to the newest feed, one after the other. */
  plan(...mishaps: Mishap[]): void;
}

const MISHAPS: Record<Mishap, () => Step> = {
  throw() {
    throw new Error('The broker is away.');
  },
  complete: () => ({ done: true, value: undefined }),
  fail: () => ({
    value: {
      cursor: 'failed',
      get node(): never {
        throw new Error('The order could not be read.');
      },
    },
  }),
};

function withMishaps(feed: Feed, mishaps: Mishap[]): Feed {
  let due: Step | undefined;
  return {
    ...feed,
    async next() {
      const step = due ?? (await feed.next());
      const mishap = mishaps.shift();
      due = mishap ? step : undefined;
      if (!mishap) return step;
      // Nobody else closes an iterator that has ended by itself.
      if (mishap !== 'fail') await feed.return?.();
      return MISHAPS[mishap]();
    },
  };
}

/** Makes the order feeds of the shop's server go wrong on demand. */
export function makeFeedsFlaky(store: Store): FlakyFeeds {
  const orderFeed = store.orderFeed.bind(store);
  let opened = 0;
  let planned: Mishap[] = [];
  store.orderFeed = (email, after) => {
    opened++;
    planned = [];
    return withMishaps(orderFeed(email, after), planned);
  };
  return {
    get opened() {
      return opened;
    },
    plan: (...mishaps) => void planned.push(...mishaps),
  };
}
