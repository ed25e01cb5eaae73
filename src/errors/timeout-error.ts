import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { NetworkError } from './network-error.js';

/** A time limit, such as a call's `timeoutMs`, passed. A mutation that had been sent may still have run. */
export class TimeoutError extends NetworkError {
  /** Tells this error from others, as `instanceof` does. */
  override readonly name = 'TimeoutError';
}

matchAcrossCopies(TimeoutError, 'TimeoutError');
