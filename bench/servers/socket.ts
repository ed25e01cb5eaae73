// Answers `subscription Fire($count)` by spreading that many events over the socket's other subscriptions.
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { WebSocketServer } from 'ws';

interface Frame {
  type: string;
  id: string;
  payload?: { variables?: { count?: number } };
}

const server = createServer();
new WebSocketServer({ server }).on('connection', (socket, request) => {
  const ids: string[] = [];
  socket.on('message', (bytes: Buffer) => {
    const { type, id, payload } = JSON.parse(bytes.toString()) as Frame;
    const count = payload?.variables?.count;
    if (type === 'connection_init') socket.send('{"type":"connection_ack"}');
    if (type === 'ping') socket.send('{"type":"pong"}');
    if (type === 'subscribe' && !count) ids.push(id);
    if (!count) return;
    // Corked, so that everything is waiting when the client starts to read, and the client is what is measured.
    request.socket.cork();
    for (let n = 0; n < count; n++) {
      socket.send(
        `{"type":"next","id":"${ids[n % ids.length] ?? ''}","payload":{"data":{"tick":{"__typename":"Tick","n":${n}}}}}`,
      );
    }
    request.socket.uncork();
  });
});
server.listen(0, '127.0.0.1', () => process.send?.((server.address() as AddressInfo).port));
process.on('disconnect', () => process.exit());
