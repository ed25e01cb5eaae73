import { ApolloClient, InMemoryCache } from '@apollo/client';
import { GraphQLWsLink } from '@apollo/client/link/subscriptions';
import { Client, subscriptionExchange } from '@urql/core';
import { parse } from 'graphql';
import { SubscriptionClient } from 'graphql-keel';
import { createClient } from 'graphql-ws/client';
import WebSocket from 'ws';
import { compare, compareClosely, startServer, target, type Contenders } from '../measure.js';
import { TOKEN } from '../workload.js';

const url = `ws://${await startServer('socket')}`;
const TICK = 'subscription Tick($key: Int, $count: Int) { tick(key: $key, count: $count) { __typename n } }';
const document = parse(TICK);
const connectionParams = () => ({ authorization: TOKEN });
const ignore = (): void => undefined;

type Variables = { key?: number; count?: number };
type Receive = (data: unknown) => void;
type Contender = (receive: Receive) => { subscribe: (variables: Variables) => unknown; close: () => unknown };

const graphqlWs = () =>
  createClient({ url, webSocketImpl: WebSocket, connectionParams, lazy: false, onNonLazyError: ignore });

type ContenderName = 'bare graphql-ws' | 'keel' | 'urql' | 'Apollo Client';

const contenders: Record<ContenderName, Contender> = {
  'bare graphql-ws'(receive) {
    const client = graphqlWs();
    const sink = { next: ({ data }: { data?: unknown }) => receive(data), error: ignore, complete: ignore };
    return {
      subscribe: (variables) => client.subscribe({ query: TICK, variables }, sink),
      close: () => client.dispose(),
    };
  },
  keel(receive) {
    class Live extends SubscriptionClient {
      connectionParams = connectionParams;
      isTokenExpired = () => false;
      onTokenExpired = ignore;
      onError = ignore;
      dispatch = receive;
      tick = this.makeSubscription({ name: 'tick', subscription: TICK, eventCreator: (data) => data });
    }
    const live = new Live({ host: url, wsImpl: WebSocket });
    live.signalReady();
    void live.connect();
    return { subscribe: live.tick.subscribe, close: () => live.disconnect() };
  },
  urql(receive) {
    const socket = graphqlWs();
    const exchange = subscriptionExchange({
      forwardSubscription: ({ variables }) => ({
        subscribe: (sink) => ({ unsubscribe: socket.subscribe({ query: TICK, variables }, sink) }),
      }),
    });
    const client = new Client({ url, exchanges: [exchange] });
    return {
      subscribe: (variables) =>
        client.subscription<unknown>(document, variables).subscribe(({ data }) => data && receive(data)),
      close: () => socket.dispose(),
    };
  },
  'Apollo Client'(receive) {
    const socket = graphqlWs();
    const client = new ApolloClient({ link: new GraphQLWsLink(socket), cache: new InMemoryCache() });
    return {
      subscribe: (variables) =>
        client
          .subscribe({ query: document, variables, fetchPolicy: 'no-cache' })
          .subscribe(({ data }) => data && receive(data)),
      close: () => socket.dispose(),
    };
  },
};

/** Timed from the first event to the last, each of which has to arrive in order. */
async function eventsPerSecond(contender: Contender, subscriptions: number, count: number): Promise<number> {
  let finish: (rate: number) => void = ignore;
  const rate = new Promise<number>((resolve) => (finish = resolve));
  let received = 0;
  let start = 0;
  const { subscribe, close } = contender((data) => {
    if ((data as { tick: { n: number } }).tick.n !== received) throw new Error('A contender gave a wrong event.');
    start ||= performance.now();
    if (++received === count) finish((count / (performance.now() - start)) * 1000);
  });
  for (let key = 0; key < subscriptions; key++) subscribe({ key });
  subscribe({ count });
  try {
    return await rate;
  } finally {
    await close();
  }
}

function runs(subscriptions: number, names: ContenderName[]): Contenders {
  return Object.fromEntries(
    names.map((name) => {
      // urql slows with the number of subscriptions, so it gets fewer events to keep the run short.
      const count = name === 'urql' && subscriptions > 1 ? 2000 : 50_000;
      return [name, () => eventsPerSecond(contenders[name], subscriptions, count)];
    }),
  );
}

const SUBSCRIPTIONS = [1, 1000, 5000];
for (const subscriptions of SUBSCRIPTIONS) {
  const title = `Events over ${subscriptions} subscription(s)`;
  const ratio = await compareClosely(title, 'events/s', runs(subscriptions, ['bare graphql-ws', 'keel']));
  target('against bare graphql-ws', ratio('keel', 'bare graphql-ws'), 'at least', 0.95);
}
// Apart from those, because a turn of theirs can take seconds.
for (const subscriptions of SUBSCRIPTIONS) {
  const title = `The peers, over ${subscriptions} subscription(s)`;
  await compare(title, 'events/s', runs(subscriptions, ['bare graphql-ws', 'urql', 'Apollo Client']), 3);
}
