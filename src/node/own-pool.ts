import type { Socket } from 'node:net';
import { Agent, buildConnector, Pool } from 'undici';

export interface PoolOptions {
  readonly connections?: number;
  readonly keepAliveMs?: number;
}

/**
 * A transport's connections and its running calls. Connecting has no time limit. Instead an attempt is given up once
 * every call that it could have been made for has ended, so that it holds neither the process nor a place in the pool.
 */
export class OwnPool {
  readonly agent: Agent;
  /** The numbers of the running calls, oldest first. */
  readonly #calls = new Set<number>();
  /** Each with the number of the newest call at its start. */
  readonly #connecting = new Map<Socket, number>();
  readonly #connector = buildConnector({ timeout: 0 });
  #newestCall = 0;
  #onIdle?: () => void;

  constructor({ connections, keepAliveMs }: PoolOptions) {
    this.agent = new Agent({
      connections,
      keepAliveTimeout: keepAliveMs,
      // For one connection the default is a bare client, where a failed attempt fails every request in the queue.
      factory: (origin, options) => new Pool(origin, options),
      connect: (target, callback) => this.#connect(target, callback),
    });
  }

  /** Returns the call's number, for `endCall`. */
  beginCall(): number {
    this.#newestCall++;
    this.#calls.add(this.#newestCall);
    return this.#newestCall;
  }

  endCall(call: number): void {
    this.#calls.delete(call);
    if (this.#connecting.size > 0) this.#dropUnwantedAttempts();
    if (this.#calls.size === 0) this.#onIdle?.();
  }

  async close(): Promise<void> {
    // The agent itself would refuse the next hop of a running call's redirect.
    if (this.#calls.size > 0) {
      await new Promise<void>((resolve) => {
        this.#onIdle = resolve;
      });
    }
    await this.agent.close();
  }

  #connect(target: buildConnector.Options, callback: buildConnector.Callback): void {
    // The connector returns its socket, though its type does not say so.
    const connector = this.#connector as unknown as (...args: Parameters<buildConnector.connector>) => Socket;
    const socket = connector(target, (...outcome) => {
      this.#connecting.delete(socket);
      callback(...outcome);
    });
    this.#connecting.set(socket, this.#newestCall);
    // A request that was aborted in the queue still gets an attempt when its turn comes.
    if (this.#calls.size === 0) this.#dropUnwantedAttempts();
  }

  #dropUnwantedAttempts(): void {
    const [oldestCall = Infinity] = this.#calls;
    for (const [socket, newestCall] of this.#connecting) {
      if (newestCall >= oldestCall) return;
      socket.destroy(new Error('No call waits for this connection any more.'));
    }
  }
}
