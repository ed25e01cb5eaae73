/**
 * `@defer` and `@stream`: the {@link incremental} middleware turns them on, and {@link stream} yields each part.
 *
 * @module graphql-keel/incremental
 */

export { incremental } from './incremental.js';
export { stream, type ResultSoFar } from './stream.js';
