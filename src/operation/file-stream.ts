import { hiddenSlot } from '../runtime/hidden-slot.js';
import { isWebStream, type NodeStream, type Stream } from './file-kinds.js';

/** Reads and frees a stream of either kind. */
export interface FileStream {
  /** Whether something else has taken chunks from it, so that only part of the file, or none, is left. */
  wasRead(): boolean;
  next(): Promise<{ readonly done?: boolean; readonly value?: unknown }>;
  close(): void;
}

const claims = /* @__PURE__ */ hiddenSlot<boolean>('upload-claim');

function ignore(): void {
  // A failure to close says nothing about the call, which has ended.
}

/** Takes charge of a stream. Gives `undefined` if another call has done so: each would get only some of its chunks. */
export function claimStream(stream: Stream): FileStream | undefined {
  if (claims.find(stream)) return undefined;
  claims.set(stream, true);
  return wrapStream(stream);
}

export function wrapStream(stream: Stream): FileStream {
  return isWebStream(stream) ? fromWebStream(stream) : fromNodeStream(stream);
}

function fromWebStream(stream: ReadableStream<unknown>): FileStream {
  let reader: ReadableStreamDefaultReader<unknown> | undefined;
  let isClosed = false;
  return {
    wasRead: () => stream.locked || isDisturbed(stream),
    async next() {
      reader ??= stream.getReader();
      const step = await reader.read();
      // A cancelled stream ends as a complete one does.
      if (isClosed) throw new Error('The call has ended.');
      return step;
    },
    close() {
      isClosed = true;
      (reader ?? stream).cancel().catch(ignore);
    },
  };
}

/** A web stream does not say whether it has been read, but `Response` refuses one that has. */
function isDisturbed(stream: ReadableStream<unknown>): boolean {
  if (typeof Response !== 'function') return false;
  try {
    new Response(stream);
    return false;
  } catch {
    return true;
  }
}

function fromNodeStream(stream: NodeStream): FileStream {
  let iterator: AsyncIterator<unknown> | undefined;
  let failure: { readonly error: unknown } | undefined;
  // A missing file is reported before anything reads the stream, and an unheard 'error' ends the process.
  stream.on('error', (error) => {
    failure ??= { error };
  });
  // A 'data' listener, as for a progress bar, would drain it while the call waits for its token.
  if (stream.readableFlowing) stream.pause();

  return {
    wasRead: () => Boolean(stream.readableDidRead) || Boolean(stream.readableEnded),
    async next() {
      if (failure) throw failure.error;
      iterator ??= stream[Symbol.asyncIterator]();
      return iterator.next();
    },
    close() {
      if (!isRequestToServer(stream)) stream.destroy?.();
      else if (iterator) iterator.return?.().catch(ignore);
      else stream.resume();
    },
  };
}

/** Destroying one would cut the connection on which its handler has yet to answer. */
function isRequestToServer(stream: object): boolean {
  return 'httpVersion' in stream && Boolean((stream as { method?: unknown }).method);
}
