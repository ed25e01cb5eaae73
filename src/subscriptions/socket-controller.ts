import { NetworkError } from '../errors/network-error.js';
import { describe } from '../operation/document.js';
import type { Operation, OperationResponse } from '../operation/operation.js';
import { defer } from '../runtime/deferred.js';
import type { Connection } from './connection.js';
import type { ClientContext } from './context.js';
import { ReadyGate } from './ready-gate.js';
import { ReconnectLoop, type LoopOwner } from './reconnect-loop.js';
import { Registry } from './registry.js';
import { SocketCalls } from './socket-calls.js';
import type { ConnectionState } from './socket-types.js';
import { StateWatchers } from './state-watchers.js';

/** The inside of a `SubscriptionClient`. It joins the reconnect loop to the subscriptions and calls that use it. */
export class SocketController implements LoopOwner {
  readonly registry: Registry;
  readonly stateWatchers = new StateWatchers(() => this.state);
  readonly #context: ClientContext;
  readonly #calls: SocketCalls;
  readonly #loop: ReconnectLoop;
  readonly #readyGate = new ReadyGate();
  /** What `whenConnected()` gives while there is no connection. */
  #nextConnection = defer();
  /** What stopped the client, until the next `connect()`. */
  #fatalError?: Error;

  constructor(context: ClientContext) {
    this.#context = context;
    this.registry = new Registry(context, () => this.#demandChanged());
    this.#calls = new SocketCalls(context.machine, () => this.#demandChanged());
    this.#loop = new ReconnectLoop(context, this);
  }

  get state(): ConnectionState {
    return this.#readyGate.isHoldingConnect ? 'connecting' : this.#loop.state;
  }

  get hasStarted(): boolean {
    return this.#loop.state !== 'disconnected';
  }

  signalReady(): void {
    const wasHoldingConnect = this.#readyGate.isHoldingConnect;
    this.#readyGate.open();
    if (wasHoldingConnect) this.#loop.restart();
  }

  reconnect(): Promise<void> {
    this.#fatalError = undefined;
    this.#context.machine.register(this);
    if (!this.#readyGate.isReady) {
      this.stateChanged();
      return this.#readyGate.holdConnect();
    }
    this.#loop.restart();
    return Promise.resolve();
  }

  whenConnected(): Promise<void> {
    const { promise } = this.#nextConnection;
    if (this.#fatalError) this.#failConnectionWaiters(this.#fatalError);
    else if (this.state === 'connected') this.#releaseConnectionWaiters();
    return promise;
  }

  disconnect(): void {
    this.#stop(new NetworkError('The socket was closed by disconnect().'), () => this.registry.endAll());
  }

  onSessionReset(reset: Error): void {
    this.#stop(reset, () => this.registry.endAll(reset));
  }

  send(operation: Operation): Promise<OperationResponse> {
    if (this.state !== 'disconnected') return this.#calls.send(operation);
    const message = `The ${describe(operation.document)} goes over a socket, which needs connect() first.`;
    return Promise.reject(new NetworkError(message));
  }

  needsSocket(): boolean {
    return !this.registry.isEmpty || !this.#calls.isEmpty;
  }

  stateChanged(): void {
    this.stateWatchers.notifySoon();
  }

  connectionGained(connection: Connection): void {
    this.#calls.connectionGained(connection);
    this.registry.connectionGained(connection);
    if (this.state === 'connected') this.#releaseConnectionWaiters();
  }

  connectionGone(): void {
    this.#calls.connectionGone();
    this.registry.connectionGone();
  }

  refreshFailed(failure: Error): void {
    this.#calls.rejectAll(failure);
  }

  closedForGood(error: Error): void {
    this.#fatalError = error;
    this.#calls.rejectAll(error);
    this.#failConnectionWaiters(error);
  }

  #stop(error: Error, endSubscriptions: () => void): void {
    this.#context.machine.unregister(this);
    this.#readyGate.withdrawConnect();
    this.#failConnectionWaiters(error);
    this.#calls.rejectAll(error);
    this.#loop.stop(endSubscriptions);
  }

  #demandChanged(): void {
    const { machine } = this.#context;
    // A shared session holds on to this client only while there is something to reset.
    if (this.state !== 'disconnected' || !this.registry.isEmpty) machine.register(this);
    else machine.unregister(this);
    this.#loop.demandChanged();
  }

  /** They go on once the subscriptions are on the wire, so that what they do next cannot overtake those. */
  #releaseConnectionWaiters(): void {
    const { resolve } = this.#nextConnection;
    this.#nextConnection = defer();
    void this.registry.whenNoneIsStarting().then(() => resolve());
  }

  #failConnectionWaiters(error: Error): void {
    this.#nextConnection.reject(error);
    this.#nextConnection = defer();
  }
}
