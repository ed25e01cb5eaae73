export { incremental } from './incremental.js';
export { stream, type ResultSoFar } from './stream.js';
