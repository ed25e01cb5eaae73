import { parseMessage } from 'graphql-ws/client';
import { Server } from 'mock-socket';

let servers = 0;

/** A graphql-transport-ws server on mock-socket. Every frame that it gets has to pass graphql-ws's own validation. */
export function mockSocketServer() {
  const url = `ws://mock.test/${++servers}`;
  const backend = {
    url,
    sockets: [],
    attempts: 0,
    refuse: false,
    onInit: (socket) => socket.ack(),
    onPing: (socket) => socket.send({ type: 'pong' }),
    onSubscribe: () => undefined,
    get last() {
      return this.sockets.at(-1);
    },
    get open() {
      return this.sockets.filter((socket) => socket.open);
    },
    stop: () => server.stop(),
  };
  const server = new Server(url, { mock: false, verifyClient: () => (++backend.attempts, !backend.refuse) });

  server.on('connection', (raw) => {
    const socket = {
      params: undefined,
      frames: [],
      operations: new Map(),
      get open() {
        return raw.readyState === 1;
      },
      /** The variables of every running operation. */
      get running() {
        return [...socket.operations.values()].map(({ variables }) => variables);
      },
      idOf: (id) => [...socket.operations].find(([, { variables }]) => id === undefined || variables.id === id)?.[0],
      send: (frame) => raw.send(typeof frame === 'string' ? frame : JSON.stringify(frame)),
      ack: () => socket.send({ type: 'connection_ack' }),
      next: (payload, id) => socket.send({ type: 'next', id: socket.idOf(id), payload }),
      emit: (value, id) => socket.next({ data: { changed: value } }, id),
      finish(type, payload, id) {
        const operation = socket.idOf(id);
        socket.operations.delete(operation);
        socket.send({ type, id: operation, payload });
      },
      close: (code, reason) => raw.close({ code, reason }),
    };
    backend.sockets.push(socket);
    raw.on('message', (text) => {
      const frame = parseMessage(text);
      socket.frames.push(frame);
      if (frame.type === 'connection_init') {
        socket.params = frame.payload;
        backend.onInit(socket);
      } else if (frame.type === 'ping') backend.onPing(socket);
      else if (frame.type === 'complete') socket.operations.delete(frame.id);
      else if (frame.type === 'subscribe') {
        socket.operations.set(frame.id, frame.payload);
        backend.onSubscribe(socket, frame);
      }
    });
  });
  return backend;
}
