import type { CallOptions } from '../client/request-options.js';
import { describe, type PreparedDocument } from '../operation/document.js';

/** The options of each call that TanStack Query makes. Its own options go beside the returned ones, not here. */
export interface KeyedCallOptions extends Omit<CallOptions, 'signal'> {
  /**
   * Stands for the method in the key. Headers and `context` are not in a key, so if one changes the result, put its
   * value here.
   *
   * @defaultValue The method's name on its client, or else the operation's name.
   */
  keyName?: string;
}

const TANSTACK_OPTION =
  /^(enabled|select|meta|scope|staleTime|gcTime|maxPages|networkMode|throwOnError|(initial|placeholder|refetch|retry|query|mutation|on[A-Z]|get[A-Z]).*)$/;

/** Refuses what would otherwise be dropped without a word. */
export function checkCallOptions(document: PreparedDocument, options: CallOptions): void {
  const misplaced = Object.keys(options).find((name) => TANSTACK_OPTION.test(name));
  if (misplaced) {
    throw new TypeError(
      `The ${describe(document)} was given ${misplaced} among a call's options, but it is one of TanStack Query's. Put it beside them: { ...options, ${misplaced} }.`,
    );
  }
  if (options.signal) {
    throw new TypeError(
      `The ${describe(document)} was given a signal, but TanStack Query decides when its calls start and end. Leave it out, and stop a query with cancelQueries().`,
    );
  }
}
