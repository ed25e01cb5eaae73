import { matchAcrossCopies } from '../runtime/match-across-copies.js';
import { NetworkError } from './network-error.js';

/** A time limit passed. A mutation that had been sent may still have run. */
export class TimeoutError extends NetworkError {
  override readonly name = 'TimeoutError';
}

matchAcrossCopies(TimeoutError, 'TimeoutError');
