import type { ArrivingReply, PartFeed } from '../operation/operation.js';
import { showJson } from '../runtime/json.js';
import type { Part } from './part.js';
import { ReplyInParts } from './reply-in-parts.js';

/** Reads the messages of one operation on a socket. */
export function createMessageFeed(reply: ArrivingReply): PartFeed<object> {
  const parts = new ReplyInParts(reply);
  return {
    response: parts.response,
    push(message) {
      // Its frame is gone by now, so it is measured by its JSON.
      parts.count(showJson(message).length);
      parts.add(message as Part);
      if (parts.phase === 'complete') reply.hangUp();
    },
    end: (failure) => parts.end(failure),
  };
}
