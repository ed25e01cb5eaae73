// Connects to each host given, waits until the last one acknowledges, and disconnects. It must then exit by itself.
import { SubscriptionClient } from 'graphql-keel';
import WebSocket from 'ws';

class Live extends SubscriptionClient {
  connectionParams = () => ({});
}

const clients = process.argv.slice(2).map((host) => new Live({ host, wsImpl: WebSocket, connectTimeoutMs: 60_000 }));
for (const live of clients) {
  live.signalReady();
  await live.connect();
}
await clients.at(-1).whenConnected();
console.log(clients.map(({ state }) => state).join(' '));
await Promise.all(clients.map((live) => live.disconnect()));
