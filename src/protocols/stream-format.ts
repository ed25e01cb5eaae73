import type { Result } from '../subscriptions/protocol.js';

/** Past this many characters, a message that has not ended is given up on. */
export const MAX_MESSAGE_LENGTH = 128 * 1024 * 1024;

/** What a format makes of a reply's messages. */
export interface MessageSink {
  /** Reads a message's JSON. */
  parse(text: string): Record<string, unknown>;
  next(result: Record<string, unknown>): void;
  finished(errors?: Result['errors']): void;
}

/** How results are framed in the body of one long HTTP reply. */
export interface StreamFormat {
  readonly accept: string;
  /**
   * Gives a function that takes the body's text as it arrives, and throws if that is malformed. Gives `undefined` if
   * the content type is not this format's.
   */
  open(contentType: string, sink: MessageSink): ((text: string) => void) | undefined;
}
