/**
 * Values for a client's `middleware` option. The usual order is {@link logger}, {@link dedupe}, {@link retry},
 * {@link persistedQueries}, {@link batch}, {@link cookies}.
 *
 * @module graphql-keel/middleware
 */

export { batch, type BatchOptions } from './batch.js';
export { cookies, type CookieJarLike } from './cookies.js';
export { dedupe } from './dedupe.js';
export { logger, type LogEntry, type LoggerOptions } from './logger.js';
export { persistedQueries, type PersistedQueriesOptions } from './persisted-queries.js';
export { retry, type RetryOptions } from './retry.js';
