import { holdFiles } from '../operation/upload.js';
import { AuthenticatedCall } from './authenticated-call.js';
import { CallLifetime } from './call-lifetime.js';
import type { CacheCall } from './client-options.js';
import type { CallObserver } from './method-definition.js';
import { OperationDraft } from './operation-draft.js';
import type { Pipeline } from './pipeline.js';
import { sendOnce, type Outcome } from './send-once.js';

/**
 * The path of a call from the cache on:
 *
 *     auth → middleware → transport → error mapping → on expiry: refresh, replay → later parts → finish (decode, converter)
 *
 * `finish` is part of the call's lifetime, so a timeout, an abort or a reset also covers a slow converter.
 */
export function execute(pipeline: Pipeline, call: CacheCall, observer?: CallObserver): Promise<unknown> {
  const lifetime = new CallLifetime(pipeline.machine, call);

  return lifetime.run(async () => {
    const draft = new OperationDraft(pipeline, call, lifetime.signal);
    if (draft.files) lifetime.freeAtEnd(holdFiles(call.document, draft.files));
    const outcome = await (call.options.authenticated
      ? new AuthenticatedCall(pipeline, lifetime, draft).send()
      : sendUnauthenticated(pipeline, lifetime, draft));
    lifetime.throwIfEnded();
    let { response, error } = outcome;
    if (!response) throw error;
    if (response.laterParts) {
      response = await response.laterParts.readAll(response, { signal: lifetime.signal, onPart: observer?.onPart });
      lifetime.throwIfEnded();
      error = response.errors ? pipeline.mapError(response.errors, response) : undefined;
    }

    observer?.onResponse(response);
    return call.finish(response, error);
  });
}

async function sendUnauthenticated(
  pipeline: Pipeline,
  lifetime: CallLifetime,
  draft: OperationDraft,
): Promise<Outcome> {
  const defaultHeaders = await draft.readDefaultHeaders();
  lifetime.throwIfEnded();
  return sendOnce(pipeline, draft.toOperation(defaultHeaders));
}
