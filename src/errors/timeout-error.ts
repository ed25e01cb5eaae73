import { NetworkError } from './network-error.js';

/** A time limit passed. A mutation that had been sent may still have run. */
export class TimeoutError extends NetworkError {
  override readonly name = 'TimeoutError';
}
