import { CloseCode, closeEvent, type SocketCloseEvent } from './socket-types.js';

/** How long a peer may take to answer a close. `ws` would wait 30 s, and keep the process alive meanwhile. */
const CLOSE_GRACE_MS = 1000;

interface Emitter {
  on(event: string, listener: (value: { socket?: Emitter }) => void): unknown;
}

/** A standard WebSocket, with what that of `ws` has besides. */
export type Socket = WebSocket & Partial<Emitter> & { terminate?: () => void };

export type OpenSocket = (url: string, subprotocol: string) => Socket;

export interface SocketEvents {
  opened(): void;
  received(data: string | ArrayBuffer): void;
  /** Part of a frame has arrived. Only `ws` can tell. */
  heard(): void;
  failed(message: string, cause: unknown): void;
  closed(event: SocketCloseEvent): void;
}

/** The handlers stay after a close: `ws` throws an error that nobody listens for. */
export function listenTo(socket: Socket, events: SocketEvents): void {
  let connection: Emitter | undefined;
  socket.on?.('upgrade', (response) => {
    connection = response.socket;
  });
  // A `Blob` could only be read asynchronously, which would put frames out of order.
  socket.binaryType = 'arraybuffer';
  socket.onopen = () => {
    connection?.on('data', () => events.heard());
    events.opened();
  };
  socket.onmessage = ({ data }: { data: string | ArrayBuffer }) => events.received(data);
  socket.onerror = (event) => {
    // A browser's error event says nothing. That of `ws` has the error and its message.
    const { error = event, message = '' } = event as { error?: unknown; message?: string };
    events.failed(message, error);
  };
  socket.onclose = ({ code, reason, wasClean }) => events.closed(closeEvent(code, reason || '', { wasClean }));
}

/** Closes a socket cleanly, unless `code` says that its peer is gone. */
export function hangUp(socket: Socket, code: number): void {
  // Clients may send only 1000 and codes of their application.
  socket.close(code > 4000 ? code : CloseCode.normal);
  if (!socket.terminate || socket.readyState === socket.CLOSED) return;
  if (code === CloseCode.timedOut || code === CloseCode.failed) {
    socket.terminate();
    return;
  }
  const timer = setTimeout(() => socket.terminate?.(), CLOSE_GRACE_MS);
  socket.onclose = () => clearTimeout(timer);
}
