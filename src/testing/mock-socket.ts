import { parseMessage, type Message } from 'graphql-ws/client';

// The values of a WebSocket's `readyState`.
const CONNECTING = 0;
const OPEN = 1;
const CLOSED = 3;

export interface SocketListener {
  received(socket: MockSocket, message: Message): void;
  closed(socket: MockSocket): void;
}

/** Both ends of a WebSocket in memory. It uses no timers, so it works the same under fake ones. */
export class MockSocket {
  readyState = CONNECTING;
  onopen?: () => void;
  onmessage?: (event: { data: string }) => void;
  onclose?: (event: { code: number; reason: string; wasClean: boolean }) => void;
  readonly #server: SocketListener;

  constructor(server: SocketListener) {
    this.#server = server;
    void Promise.resolve().then(() => {
      if (this.readyState !== CONNECTING) return;
      this.readyState = OPEN;
      this.onopen?.();
    });
  }

  send(text: string): void {
    this.#server.received(this, parseMessage(text));
  }

  /** Sends from the server's end. */
  deliver(message: object): void {
    if (this.readyState === OPEN) this.onmessage?.({ data: JSON.stringify(message) });
  }

  close(code = 1000, reason = ''): void {
    if (this.readyState === CLOSED) return;
    this.readyState = CLOSED;
    this.#server.closed(this);
    this.onclose?.({ code, reason, wasClean: code !== 1006 });
  }
}
