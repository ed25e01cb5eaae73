import { WebSocket } from 'mock-socket';
import { mockSocketServer } from '../support/mock-socket-server.js';
import { execute } from './execute.js';
import { startSubscription } from './feed-server.js';
import { checkSocketSend } from './invariants/calls.js';
import { checkSender } from './invariants/users.js';

/** mock-socket's handshake has no headers, so the cookie that it would carry rides in the first frame. */
export function socketClass(tab) {
  if (tab.world.settings.credentials === 'headers') return WebSocket;
  return class extends WebSocket {
    #cookie = tab.token;

    send(text) {
      const frame = JSON.parse(text);
      if (frame.type === 'connection_init') frame.payload = { token: this.#cookie };
      super.send(JSON.stringify(frame));
    }
  };
}

function answerCall(socket, id, call) {
  const { token } = socket.params;
  const { timeline } = call.tab.world;
  const send = { at: Date.now(), token };
  call.sends.push(send);
  checkSender(call, token);
  checkSocketSend(call);
  const payload = execute(call, token);
  socket.operations.delete(id);
  void timeline.sleep(call.backMs).then(() => {
    if (!socket.open) return;
    if (payload.errors) send.refusedAt = Date.now();
    socket.send({ type: 'next', id, payload });
  });
}

/** The server that one tab's sockets reach. */
export function socketServer(tab) {
  const { calls, issuer, settings } = tab.world;
  const server = mockSocketServer();
  server.onInit = (socket) => {
    const { token } = socket.params;
    const accepted = settings.socketChecks === 'each operation' || issuer.accepts(token);
    tab.note(`the server ${accepted ? 'acknowledges' : 'refuses'} a socket with ${token}`);
    if (!accepted) return socket.close(4403);
    for (const run of tab.hookRuns) run.socketAcknowledged();
    socket.ack();
  };
  server.onPing = (socket) => socket.silent || socket.send({ type: 'pong' });
  server.onSubscribe = (socket, { id, payload: { query, variables } }) => {
    if (query.startsWith('subscription')) startSubscription(tab, socket, id);
    else answerCall(socket, id, calls[variables.n]);
  };
  return server;
}
