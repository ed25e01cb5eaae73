import { MessageType, type Message } from 'graphql-ws/client';
import { toErrorList } from '../../errors/graphql-error-json.js';
import type { Variables } from '../../operation/document.js';
import { CloseCode, closeEvent, type SocketCloseEvent } from '../socket-types.js';

export const LEGACY_SERVER = 'The server may speak only the legacy subscriptions-transport-ws protocol.';

export type Reading =
  /** Plain graphql-transport-ws, which graphql-ws will accept. */
  | { readonly is: 'message'; readonly message: Message }
  /** It names no operation, so nobody can be waiting for it. */
  | { readonly is: 'stray' }
  /** The connection cannot go on. */
  | { readonly is: 'end'; readonly event: SocketCloseEvent };

interface Frame {
  readonly type?: unknown;
  readonly id?: unknown;
  readonly payload?: unknown;
}

/** Reads a frame in any server's dialect. graphql-ws would close the socket at the first that is not to the letter. */
export function readFrame(text: string): Reading {
  let frame: Frame;
  try {
    frame = Object(JSON.parse(text)) as Frame;
  } catch (error) {
    return malformed(error);
  }

  const { type, id, payload } = frame;
  if (type === 'next') return ofOperation({ type: MessageType.Next, id, payload: toResult(payload) });
  // Older Hasura and Mercurius refuse a connection with this frame from the legacy protocol.
  if (type === 'connection_error') return end(closeEvent(CloseCode.forbidden, messageIn(payload), { cause: payload }));
  if (isFromLegacyServer(frame)) return end(closeEvent(CloseCode.wrongProtocol, LEGACY_SERVER));

  switch (type) {
    case 'error':
      return ofOperation({ type: MessageType.Error, id, payload: toErrorList(payload) ?? UNEXPLAINED_REJECTION });
    case 'complete':
      return ofOperation({ type: MessageType.Complete, id });
    case 'connection_ack':
    case 'ping':
    case 'pong':
      return ofConnection({ type, payload: isRecord(payload) ? payload : undefined });
    default:
      return malformed(payload ?? text.slice(0, 500));
  }
}

const UNEXPLAINED_REJECTION = [{ message: 'The server refused the operation, and gave no reason.' }];

function isRecord(value: unknown): value is Variables {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function isFromLegacyServer({ type, payload }: Frame): boolean {
  // The last is how subscriptions-transport-ws answers a frame of the current protocol.
  return type === 'ka' || type === 'data' || messageIn(payload) === 'Invalid message type!';
}

function messageIn(payload: unknown): string {
  const message = isRecord(payload) ? payload.message : payload;
  return typeof message === 'string' ? message : JSON.stringify(payload ?? {});
}

function toResult(payload: unknown): Variables {
  if (!isRecord(payload)) return {};
  return payload.errors ? { ...payload, errors: toErrorList(payload.errors) } : payload;
}

function ofOperation(frame: Frame): Reading {
  return typeof frame.id === 'string' && frame.id ? { is: 'message', message: frame as Message } : { is: 'stray' };
}

function ofConnection(frame: Frame): Reading {
  return { is: 'message', message: frame as Message };
}

function malformed(cause: unknown): Reading {
  return end(closeEvent(CloseCode.malformedFrame, 'The server sent a malformed frame.', { cause }));
}

function end(event: SocketCloseEvent): Reading {
  return { is: 'end', event };
}
