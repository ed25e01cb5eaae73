import { toErrorList } from '../errors/graphql-error-json.js';
import { boundaryOf, MultipartSplitter } from '../http/multipart-splitter.js';
import { isRecord } from '../subscriptions/frame-parts.js';
import type { SubscriptionProtocol } from '../subscriptions/protocol.js';
import { httpProtocol, type HttpProtocolOptions } from './http-protocol.js';
import { MAX_MESSAGE_LENGTH, type MessageSink, type StreamFormat } from './stream-format.js';

const MULTIPART: StreamFormat = {
  accept: 'multipart/mixed;subscriptionSpec="1.0", application/json',
  open(contentType, sink) {
    const boundary = boundaryOf(contentType);
    if (!boundary) return undefined;
    const splitter = new MultipartSplitter(boundary);
    return (text) => {
      for (const body of splitter.feed(text)) readPart(sink.parse(body), sink);
      if (splitter.isClosed) sink.finished();
      if (splitter.pendingLength > MAX_MESSAGE_LENGTH) throw new RangeError('A part is larger than 128 MiB.');
    };
  },
};

/** A part is `{}` for a heartbeat, or has a result as its `payload`. Errors beside that end the subscription. */
function readPart(part: Record<string, unknown>, sink: MessageSink): void {
  // A server that does not know `subscriptionSpec` sends bare results.
  if ('data' in part) {
    sink.next(part);
    return;
  }
  if (isRecord(part.payload)) sink.next(part.payload);
  const errors = toErrorList(part.errors);
  if (errors) sink.finished(errors);
}

/**
 * Apollo's multipart subscriptions, with one request for each subscription, as its router serves them.
 * `connectionParams` are sent as headers, and a refusal reaches the hooks as the code 4000 plus its status, such as
 * 4401.
 *
 * @example
 * ```ts
 * import { multipart } from 'graphql-keel/protocols';
 *
 * const live = new Live({ host: url, protocol: multipart({ fetchOptions: { credentials: 'include' } }) });
 * ```
 */
export function multipart(options?: HttpProtocolOptions): SubscriptionProtocol {
  return httpProtocol('multipart', MULTIPART, options);
}
