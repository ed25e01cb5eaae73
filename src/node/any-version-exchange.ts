import type { Dispatcher } from 'undici';
import { Exchange } from './exchange.js';
import type { RawHeaders } from './raw-headers.js';

function parseHeaders(namesAndValues: readonly Buffer[]): RawHeaders {
  const texts = namesAndValues.map((bytes) => bytes.toString('latin1'));
  const headers = Object.create(null) as RawHeaders;
  for (let index = 0; index < texts.length; index += 2) {
    const name = (texts[index] as string).toLowerCase();
    const value = texts[index + 1] as string;
    const earlier = headers[name];
    headers[name] = earlier === undefined ? value : [earlier, value].flat();
  }
  return headers;
}

/** Does for a dispatcher of undici 6 what later ones do themselves. */
class Controller {
  paused = false;
  readonly abort: (reason: Error) => void;
  onResume?: () => void;

  constructor(abort: (reason: Error) => void) {
    this.abort = abort;
  }

  pause(): void {
    this.paused = true;
  }

  resume(): void {
    this.paused = false;
    this.onResume?.();
  }
}

/** Also has the callbacks of undici 6, which is the one built into Node 20 and 22, and may own the global dispatcher. */
export class AnyVersionExchange extends Exchange implements Dispatcher.DispatchHandler {
  #controller!: Controller;

  onConnect(abort: (reason: Error) => void): void {
    this.#controller = new Controller(abort);
    this.onRequestStart(this.#controller);
  }

  onHeaders(status: number, headers: Buffer[], resume: () => void): boolean {
    this.#controller.onResume = resume;
    this.onResponseStart(this.#controller, status, parseHeaders(headers));
    return true;
  }

  onData(chunk: Buffer): boolean {
    this.onResponseData(this.#controller, chunk);
    return !this.#controller.paused;
  }

  onComplete(): void {
    this.onResponseEnd();
  }

  onError(error: Error): void {
    this.onResponseError(this.#controller, error);
  }
}
