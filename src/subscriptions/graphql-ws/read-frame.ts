import { MessageType, type Message } from 'graphql-ws/client';
import type { Variables } from '../../operation/document.js';
import type { JsonCodec } from '../../runtime/json-codec.js';
import { showJson } from '../../runtime/json.js';
import { errorsIn, isRecord, messageIn, parseFrame, toResult, type Frame } from '../frame-parts.js';
import { CloseCode, closeEvent, type SocketCloseEvent } from '../socket-types.js';

export const LEGACY_SERVER =
  'The server may speak only the legacy subscriptions-transport-ws protocol. If so, pass protocol: legacyWebSocket(), from graphql-keel/protocols.';

export type Reading =
  /** Plain graphql-transport-ws, which graphql-ws will accept. */
  | { readonly is: 'message'; readonly message: Message }
  /** The legacy protocol's `ka`, which some servers send in the current one too. */
  | { readonly is: 'keep-alive' }
  /** It cannot belong to any operation. */
  | { readonly is: 'stray'; readonly event: SocketCloseEvent }
  /** The connection cannot go on. */
  | { readonly is: 'end'; readonly event: SocketCloseEvent };

const RESULT_KEYS = ['errors', 'extensions', 'hasNext'];
const MAX_EXCERPT = 500;

/** Reads a frame in any server's dialect. graphql-ws would close the socket at the first that is not to the letter. */
export function readFrame(data: string | ArrayBuffer, json: JsonCodec): Reading {
  let frame: Frame;
  try {
    frame = parseFrame(data, json);
  } catch (error) {
    return malformed(error);
  }

  const { type, id, payload } = frame;
  if (type === 'next') return readResult(frame);
  // Older Hasura and Mercurius refuse a connection with this frame from the legacy protocol.
  if (type === 'connection_error') return end(closeEvent(CloseCode.forbidden, messageIn(payload), { cause: payload }));
  if (isFromLegacyServer(frame)) return end(closeEvent(CloseCode.wrongProtocol, LEGACY_SERVER));

  switch (type) {
    case 'error':
      if (!isId(id)) return stray(frame, `no id that is a string. It says: ${errorsIn(payload)[0]?.message ?? ''}`);
      return plain({ type: MessageType.Error, id, payload: errorsIn(payload) });
    case 'complete':
      return isId(id) ? plain({ type: MessageType.Complete, id }) : stray(frame, 'no id that is a string.');
    case 'connection_ack':
    case 'ping':
    case 'pong':
      return plain({ type, payload: isRecord(payload) ? payload : undefined });
    case 'ka':
      return { is: 'keep-alive' };
    default:
      return malformed(payload ?? showJson(frame).slice(0, MAX_EXCERPT));
  }
}

function readResult(frame: Frame): Reading {
  const { id, payload } = frame;
  if (!isId(id)) return stray(frame, 'no id that is a string.');
  if (!isRecord(payload) || holdsSomethingElse(payload)) return stray(frame, 'no result as its payload.');
  return plain(payload.errors ? { type: MessageType.Next, id, payload: toResult(payload) } : frame);
}

/** An empty payload is a result, if a useless one. Bare data is not. */
function holdsSomethingElse(payload: Variables): boolean {
  if ('data' in payload) return false;
  return !RESULT_KEYS.some((key) => key in payload) && Object.keys(payload).length > 0;
}

function isId(id: unknown): boolean {
  return typeof id === 'string' && id !== '';
}

function isFromLegacyServer({ type, payload }: Frame): boolean {
  // The last is how subscriptions-transport-ws answers a frame of the current protocol.
  return type === 'data' || messageIn(payload) === 'Invalid message type!';
}

function plain(frame: Frame): Reading {
  return { is: 'message', message: frame as Message };
}

function stray(frame: Frame, lack: string): Reading {
  const reason = `The server sent a frame of type ${String(frame.type)} with ${lack}`.slice(0, MAX_EXCERPT);
  return { is: 'stray', event: closeEvent(CloseCode.malformedFrame, reason, { cause: frame }) };
}

/** No operation has started before the acknowledgement, so such an error is about the connection. */
export function earlyError(frame: Frame): SocketCloseEvent {
  const reason = `The server sent an error before its acknowledgement. It says: ${errorsIn(frame.payload)[0]?.message ?? ''}`;
  return closeEvent(CloseCode.malformedFrame, reason.slice(0, MAX_EXCERPT), { cause: frame });
}

function malformed(cause: unknown): Reading {
  return end(closeEvent(CloseCode.malformedFrame, 'The server sent a malformed frame.', { cause }));
}

function end(event: SocketCloseEvent): Reading {
  return { is: 'end', event };
}
