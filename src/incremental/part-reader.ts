import { boundaryOf } from '../http/multipart-splitter.js';
import { isNetworkFailure, requestFailed } from '../http/network-failure.js';
import type { Operation, PartReader } from '../operation/operation.js';
import { BodyFeed } from './body-feed.js';
import { chunksOf, type Chunks } from './fetched-chunks.js';
import { createMessageFeed } from './message-feed.js';

async function pump(operation: Operation, chunks: Chunks, feed: BodyFeed): Promise<void> {
  try {
    for (let chunk = await chunks.next(); chunk !== undefined; chunk = await chunks.next()) feed.push(chunk);
    feed.end();
  } catch (cause) {
    feed.end(isNetworkFailure(cause) ? requestFailed(operation, cause) : (cause as Error));
  }
}

export const partReader: PartReader = {
  readFetched(reply, fetched) {
    const boundary = boundaryOf(reply.headers.get('content-type'));
    if (!boundary) return undefined;
    const chunks = chunksOf(fetched);
    const feed = new BodyFeed({ ...reply, hangUp: () => chunks.cancel() }, boundary);
    void pump(reply.operation, chunks, feed);
    return feed.response;
  },

  openBody(reply) {
    const boundary = boundaryOf(reply.headers.get('content-type'));
    return boundary ? new BodyFeed(reply, boundary) : undefined;
  },

  openMessages: createMessageFeed,
};
