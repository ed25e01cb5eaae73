import { createParser } from 'eventsource-parser';
import { errorsIn } from '../subscriptions/frame-parts.js';
import type { SubscriptionProtocol } from '../subscriptions/protocol.js';
import { httpProtocol, type HttpProtocolOptions } from './http-protocol.js';
import { MAX_MESSAGE_LENGTH, type StreamFormat } from './stream-format.js';

const SERVER_SENT_EVENTS: StreamFormat = {
  accept: 'text/event-stream',
  open(contentType, sink) {
    if (!/^\s*text\/event-stream/i.test(contentType)) return undefined;
    const parser = createParser({
      maxBufferSize: MAX_MESSAGE_LENGTH,
      onEvent({ event = 'next', data }) {
        if (event === 'complete') sink.finished();
        else if (event === 'error') sink.finished(errorsIn(sink.parse(data)));
        else if (event === 'next' && data) sink.next(sink.parse(data));
      },
      onError(error) {
        // The standard has a client ignore fields that it does not know.
        if (error.type === 'max-buffer-size-exceeded') throw error;
      },
    });
    return (text) => parser.feed(text);
  },
};

/**
 * GraphQL over server-sent events, with one request for each subscription, as GraphQL Yoga and graphql-sse serve it.
 * `connectionParams` are sent as headers, and a refusal reaches the hooks as the code 4000 plus its status, such as
 * 4401.
 *
 * @example
 * ```ts
 * import { sse } from 'graphql-keel/protocols';
 *
 * const live = new Live({ host: url, protocol: sse() });
 * ```
 */
export function sse(options?: HttpProtocolOptions): SubscriptionProtocol {
  return httpProtocol('sse', SERVER_SENT_EVENTS, options);
}
