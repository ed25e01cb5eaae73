import type { Registration } from '../auth/dependants.js';
import { NetworkError } from '../errors/network-error.js';
import { describe } from '../operation/document.js';
import type { Operation, OperationResponse } from '../operation/operation.js';
import { defer } from '../runtime/deferred.js';
import { ConnectReminder } from './connect-reminder.js';
import type { Connection } from './connection.js';
import type { ClientContext } from './context.js';
import { ReadyGate } from './ready-gate.js';
import { ReconnectLoop, type LoopOwner } from './reconnect-loop.js';
import { Registry } from './registry.js';
import { SocketCalls } from './socket-calls.js';
import type { ConnectionState, SocketCloseEvent } from './socket-types.js';
import { StateWatchers } from './state-watchers.js';

/** The inside of a `SubscriptionClient`. It joins the reconnect loop to the subscriptions and calls that use it. */
export class SocketController implements LoopOwner {
  readonly registry: Registry;
  readonly stateWatchers = new StateWatchers(() => this.state);
  registration: Registration | undefined;
  readonly #context: ClientContext;
  readonly #calls: SocketCalls;
  readonly #loop: ReconnectLoop;
  readonly #readyGate = new ReadyGate();
  /** What `whenConnected()` gives while there is no connection. */
  #nextConnection = defer();
  /** What stopped the client and kept its subscriptions, until the next `connect()`. */
  #halt?: { readonly by: 'pause' } | { readonly by: 'fatal-close'; readonly error: Error };
  readonly #reminder = new ConnectReminder();

  constructor(context: ClientContext) {
    this.#context = context;
    this.registry = new Registry(context, {
      added: (name) => {
        this.#remindToConnect(`The subscription ${name}`);
        this.#demandChanged();
      },
      removed: () => this.#demandChanged(),
    });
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
    this.#halt = undefined;
    this.#reminder.cancel();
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
    if (this.#halt?.by === 'fatal-close') this.#failConnectionWaiters(this.#halt.error);
    else if (this.state === 'connected') this.#releaseConnectionWaiters();
    else this.#remindToConnect('whenConnected()');
    return promise;
  }

  disconnect(): void {
    this.#stop(closedByApp());
  }

  pause(): void {
    this.#halt ??= { by: 'pause' };
    this.#letGoOfSocket(closedByApp());
    this.#loop.pause();
    this.#demandChanged();
  }

  onSessionReset(reset: Error): void {
    this.#stop(reset, reset);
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

  connectionGone(event: SocketCloseEvent): void {
    this.#calls.connectionGone();
    this.registry.connectionGone(event);
  }

  refreshFailed(failure: Error): void {
    this.#calls.rejectAll(failure);
  }

  closedForGood(error: Error): void {
    this.#halt = { by: 'fatal-close', error };
    this.#calls.rejectAll(error);
    this.#failConnectionWaiters(error);
  }

  #stop(errorForCalls: Error, errorForSubscriptions?: Error): void {
    if (this.#halt?.by === 'pause') this.#halt = undefined;
    this.#context.machine.unregister(this);
    this.#letGoOfSocket(errorForCalls);
    this.registry.connectionGone();
    this.#loop.stop(() => this.registry.endAll(errorForSubscriptions));
  }

  /** Fails whatever waits for a socket, other than subscriptions. */
  #letGoOfSocket(error: Error): void {
    this.#reminder.cancel();
    this.#readyGate.withdrawConnect();
    this.#failConnectionWaiters(error);
    this.#calls.rejectAll(error);
  }

  #remindToConnect(waiter: string): void {
    if (this.state === 'disconnected' && !this.#halt) this.#reminder.start(waiter);
  }

  #demandChanged(): void {
    const { machine } = this.#context;
    // A shared session holds on to this client only while there is something to reset.
    if (this.state !== 'disconnected' || !this.registry.isEmpty) machine.register(this);
    else machine.unregister(this);
    if (this.registry.isEmpty) this.#reminder.cancel();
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

function closedByApp(): Error {
  return new NetworkError('The socket was closed by disconnect().');
}
