import type { MessageType } from 'graphql-ws/client';
import { toErrorList } from '../errors/graphql-error-json.js';
import type { OperationResponse } from '../operation/operation.js';
import { closeEvent, type SocketCloseEvent } from './socket-types.js';

export type Result = Pick<OperationResponse, 'data' | 'errors' | 'extensions'>;

export interface Frame {
  readonly type: `${MessageType}`;
  readonly id?: string;
  readonly payload?: unknown;
}

export const LEGACY_SERVER = 'The server may speak only the legacy subscriptions-transport-ws protocol.';

/** Reads a frame of graphql-transport-ws. Anything else gives the event with which the socket has to end. */
export function readFrame(text: string): Frame | SocketCloseEvent {
  let cause: unknown;
  try {
    const { type, id, payload } = JSON.parse(text) as { type: string; id?: string; payload?: { message?: unknown } };
    if (type === 'next') return { type, id, payload };
    const message = payload?.message ?? payload;
    cause = payload;
    // Older Hasura and Mercurius refuse a connection with this frame from the legacy protocol.
    if (type === 'connection_error') {
      return closeEvent(4403, typeof message === 'string' ? message : JSON.stringify(payload ?? {}), { cause });
    }
    if (type === 'ka' || type === 'data' || message === 'Invalid message type!') return closeEvent(4406, LEGACY_SERVER);
    if (/^(connection_ack|ping|pong|error|complete)$/.test(type)) return { type, id, payload } as Frame;
  } catch (error) {
    cause = error;
  }
  return closeEvent(4004, 'The server sent a malformed frame.', { cause: cause ?? text.slice(0, 500) });
}

/** What a `next` or `error` frame says about its operation. A `complete` frame says nothing. */
export function readResult({ type, payload }: Frame): Result | undefined {
  if (type === 'error') return { errors: toErrorList(payload ?? 'The server refused the operation.') };
  const result = type === 'next' ? (payload as Result | undefined) : undefined;
  return result?.errors ? { ...result, errors: toErrorList(result.errors) } : result;
}
