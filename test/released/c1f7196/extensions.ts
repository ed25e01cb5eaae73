// Implementations of the types that the package leaves to its users. Each has the required members and no others.
import type { AuthSession, Cache, CacheCall, CallOptions, Method, Middleware, Operation } from 'graphql-keel';
import type { OperationResponse, PreparedDocument, RefreshLock, Transport, Variables } from 'graphql-keel';
import { onSessionReset } from 'graphql-keel';
import type { ResultStore, StoredResult } from 'graphql-keel/cache';

export class MemoCache implements Cache {
  readonly responses = new Map<string, OperationResponse>();
  readonly events: unknown[] = [];

  join(session: AuthSession): void {
    onSessionReset(session, () => this.responses.clear());
  }

  async handle(call: CacheCall, send: (call: CacheCall) => Promise<unknown>): Promise<unknown> {
    const { document, variables, options, finish } = call;
    if (document.kind !== 'query' || options.fetchPolicy === 'no-cache') return send(call);
    const key = JSON.stringify([document.text, variables]);
    const known = this.responses.get(key);
    if (known) return finish({ data: known.data, status: 200, headers: new Headers() });
    return send({
      document,
      variables,
      options: { ...options, headers: { 'x-cache': 'miss' } },
      finish: (response, error) => {
        if (!error) this.responses.set(key, response);
        return finish(response, error);
      },
    });
  }

  adaptSubscription(document: PreparedDocument): PreparedDocument {
    return {
      ...document,
      decode: (data, variables, errors) => {
        this.events.push({ data, variables, errors: errors?.length ?? 0 });
        return data;
      },
    };
  }
}

/** Answers in the process, and needs no URL. */
export function localTransport(answer: (name: string | undefined, variables: Variables) => unknown): Transport {
  return async ({ document, variables }) => ({
    data: answer(document.name, variables),
    status: 200,
    headers: new Headers({ 'x-served-by': 'memory' }),
  });
}

export const tenantHeader: Middleware = (operation, next) =>
  next({ ...operation, headers: { ...operation.headers, 'x-tenant': String(operation.context?.tenant) } });

/** Sends an operation and gives a response of its own making. */
export const fromScratch: Middleware = async (given, next) => {
  const operation: Operation = {
    document: given.document,
    variables: given.variables,
    url: given.url,
    headers: { 'content-type': 'application/json' },
    maxResponseBytes: given.maxResponseBytes,
    authenticated: given.authenticated,
    generation: given.generation,
    extensions: { from: 'scratch' },
  };
  const { data, errors, status, headers } = await next(operation);
  return { data, errors, status, headers };
};

export function queueLock(log: string[]): RefreshLock {
  let last: Promise<unknown> = Promise.resolve();
  return (task, { readAt, hasChanged }) => {
    last = last.then(async () => {
      log.push(`read in the past: ${readAt <= Date.now()}`, `changed: ${await hasChanged?.()}`);
      log.push(`renewed: ${await task()}`);
    });
    return last;
  };
}

export const bareDocument: PreparedDocument<{ now: string }, Record<string, never>> = {
  text: '{ now }',
  kind: 'query',
};

export const dueDocument: PreparedDocument<{ due: Date }, { after: Date }> = {
  text: 'query Due($after: Int, $zone: String) { due(after: $after, zone: $zone) }',
  kind: 'query',
  name: 'Due',
  rootFields: ['due'],
  hash: 'due-1',
  variables: { zone: 'UTC' },
  encode: ({ after }) => ({ after: (after as Date).getTime() }),
  decode: (data) => ({ due: new Date((data as { due: number }).due) }),
};

/** A method that no client made. */
export function constantMethod<Data>(document: PreparedDocument<Data, Variables>, data: Data): Method<Variables, Data> {
  const raw = async (): Promise<OperationResponse<Data>> => ({ data, status: 200, headers: new Headers() });
  return Object.assign(async () => data, { raw, document });
}

/** A client's method, with its properties, that tells of each call. */
export function announced<Data, Result>(
  method: Method<Variables, Data, Result>,
  announce: (name?: string) => void,
): Method<Variables, Data, Result> {
  const call = (variables?: Variables, options?: CallOptions): Promise<Result> => {
    announce(method.document.name);
    return method(variables, options);
  };
  return Object.assign(call, method);
}

/** Keeps results as text, as `localStorage` would. */
export function textStore(texts: Map<string, string>): ResultStore {
  return {
    get: (key) => JSON.parse(texts.get(key) ?? 'null') as StoredResult | null,
    set: (key, result) => texts.set(key, JSON.stringify(result)),
    delete: (key) => texts.delete(key),
    clear: () => texts.clear(),
    keys: () => texts.keys(),
  };
}
