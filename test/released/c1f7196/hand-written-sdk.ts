import { AuthSession, ClientError, gql, GraphQLClient, HttpError, jwtExpiresAt } from 'graphql-keel';
import { SubscriptionClient, SubscriptionService } from 'graphql-keel';
import type { ConnectionState, ErrorMap, GraphQLClientOptions, GraphQLErrorJson, Method } from 'graphql-keel';
import type { RefreshLock, SocketCloseEvent, Subscription, SubscriptionClientOptions } from 'graphql-keel';
import { bareDocument, dueDocument, tenantHeader } from './extensions.js';

export interface Book {
  id: string;
  title: string;
}

export class ExpiredError extends ClientError {}

export class NotFoundError extends ClientError<{ id: string }> {
  override name = 'NotFoundError';
}

/** Is no ClientError, and has fields of its own. */
export class RefusedError extends Error {
  readonly response = 'Ask at the desk.';

  constructor(
    message: string,
    readonly reasons: string[],
  ) {
    super(message);
  }
}

const BOOK_FIELDS = gql`
  fragment BookFields on Book {
    id
    title
  }
`;

export const GET_BOOK = gql`
  query GetBook($id: ID!) {
    book(id: $id) {
      ...BookFields
    }
  }
  ${BOOK_FIELDS}
`;

export function createSession(tokens: { access: string }, lock?: RefreshLock): AuthSession {
  return new AuthSession({
    lock,
    expiresAt: () => jwtExpiresAt(tokens.access),
    refreshAheadMs: 1000,
    refreshTimeoutMs: 10_000,
  });
}

/** Writes its hooks as methods, and ends a refresh with a promise. */
export class LibraryApi extends GraphQLClient {
  protected readonly errorMap: ErrorMap = { EXPIRED: ExpiredError, NOT_FOUND: NotFoundError, REFUSED: RefusedError };

  readonly log: string[] = [];
  readonly cache = 'own cache';
  readonly headers = 'own headers';
  readonly json = 'own json';
  readonly middleware = 'own middleware';
  readonly state = 'own state';
  readonly transport = 'own transport';
  protected readonly defaults = 'own defaults';
  private readonly pipeline = 'own pipeline';

  readonly getBook = this.makeQuery<{ id: string }, { book: Book }, Book>(GET_BOOK, {
    authenticated: true,
    converter: ({ book }) => book,
  });
  readonly countBooks: Method<Record<string, unknown>, Record<string, number>, number> = this.createQuery<
    Record<string, unknown>,
    number
  >('query CountBooks { count } query CountLoans { loans }', { operationName: 'CountBooks', useGETForQueries: true });
  readonly borrow = this.createMutation<{ id: string }, { due: string }, Date>(
    'mutation Borrow($id: ID!) { borrow(book: $id) { due } }',
    { authenticated: true, converter: async ({ due }) => new Date(due), context: { tenant: 'desk' } },
  );
  readonly setCover = this.makeMutation<{ file: Blob }, { setCover: boolean }>(
    'mutation SetCover($file: Upload!) { setCover(file: $file) }',
  );
  readonly now = this.makeQuery(bareDocument);
  readonly due = this.makeQuery(dueDocument);

  constructor(
    readonly url: string | undefined,
    readonly tokens: { access: string },
    readonly options: GraphQLClientOptions = {},
  ) {
    super(url, {
      authentication: {
        type: 'headers',
        headerName: 'X-Key',
        scheme: 'Token',
        getAccessToken: async () => tokens.access,
        isTokenExpired: (error) =>
          error instanceof ExpiredError || (error instanceof HttpError && error.status === 401),
      },
      defaultHeaders: async () => ({ 'X-Sdk': 'library' }),
      middleware: [tenantHeader],
      context: { tenant: 'main' },
      fetchOptions: { redirect: 'error' },
      fetchPolicy: 'cache-first',
      isFile: (value) => value instanceof Blob,
      maxResponseBytes: 100_000,
      timeoutMs: 15_000,
      ...options,
    });
  }

  protected async onTokenExpired(reset: AbortSignal): Promise<void> {
    const access = await this.refresh();
    if (!reset.aborted) this.tokens.access = access;
  }

  protected override getErrorCode(error: GraphQLErrorJson): string | undefined {
    return /^\[(\w+)]/.exec(error.message)?.[1] ?? super.getErrorCode(error);
  }

  protected override onSuccessCallback(type: 'query' | 'mutation', name: string, ms: number): void {
    this.log.push(`${type} ${name} succeeded after a ${typeof ms} of ms`);
  }

  protected override onErrorCallback(type: 'query' | 'mutation', name: string, _ms: number, error: unknown): void {
    this.log.push(`${type} ${name} failed with ${(error as Error).name}`);
  }

  override setHeader(name: string, value: string | null): void {
    super.setHeader(`x-${name}`, value);
  }

  async refresh(): Promise<string> {
    return (await this.request<undefined, { renewToken: string }>('mutation RenewToken { renewToken }')).renewToken;
  }

  reset(): void {
    this.session.reset();
  }

  query = (): string => this.defaults;
  mutate = (): string => this.pipeline;
  execute = (): number => this.log.push('execute');
  send = (): number => this.log.push('send');
  stream = (): number => this.log.push('stream');
  close = (): number => this.log.push('close');
  onError = (): number => this.log.push('onError');
  onRequest = (): number => this.log.push('onRequest');
  onResponse = (): number => this.log.push('onResponse');
}

/** Writes its hooks as public fields, and ends a refresh with a signal. */
export class CookieApi extends GraphQLClient {
  errorMap = {};
  renew: (done: (error?: Error) => void) => void = (done) => done();
  onTokenExpired = () => {
    this.renew((error) => (error ? this.signalTokenRefreshFailed(error) : this.signalTokenRefreshed()));
  };
  me = this.createQuery<void, string>('query Me { me }');

  constructor(fetch: (url: string, init: RequestInit) => Promise<Response>) {
    super('/graphql', {
      fetch,
      FormData,
      authenticated: true,
      defaultHeaders: [['x-sdk', 'cookies']],
      authentication: { type: 'cookies', isTokenExpired: (error) => error instanceof HttpError },
    });
  }
}

type Added = { added: { cursor: number; title: string | null } };
type Shelf = { shelf: string; after?: number };

/** Writes every hook, as a method with the parameters that it had at the release. */
export class LibraryLive extends SubscriptionClient {
  readonly log: string[] = [];
  readonly events: unknown[] = [];
  readonly errorMap = 'own errorMap';
  readonly protocol = 'own protocol';
  readonly socket = 'own socket';
  readonly status = 'own status';
  readonly subscriptions = 'own subscriptions';
  protected readonly registry = 'own registry';
  private readonly connection = 'own connection';

  readonly added: Subscription<Shelf, Added, string> = this.makeSubscription<Shelf, Added, string>({
    name: 'added',
    subscription:
      'subscription Other { other } subscription Added($shelf: ID!, $after: Int) { added { cursor title } }',
    operationName: 'Added',
    eventCreator: ({ added }) => added.title,
    resume: ({ added }, input) => ({ ...input, after: added.cursor }),
  });

  constructor(
    readonly tokens: { access: string },
    readonly options: Partial<SubscriptionClientOptions>,
  ) {
    super({
      host: async () => new URL('ws://library.test/graphql'),
      retryWait: async (retries) => retries,
      connectTimeoutMs: 10_000,
      keepAliveMs: 60_000,
      pongTimeoutMs: 5000,
      lazy: false,
      lazyCloseMs: 0,
      ...options,
    });
    this.signalReady();
  }

  protected async connectionParams(): Promise<Record<string, unknown>> {
    return { token: this.tokens.access };
  }

  protected isTokenExpired({ code, errors }: SocketCloseEvent): boolean {
    return code === 4403 || errors?.[0]?.extensions?.code === 'EXPIRED';
  }

  protected onTokenExpired(reset: AbortSignal): void {
    if (!reset.aborted) this.tokens.access += '+';
    this.signalTokenRefreshed();
  }

  protected onError({ code, reason }: SocketCloseEvent): void {
    this.log.push(`fatal ${code} ${reason}`);
  }

  protected dispatch(event: unknown): void {
    this.events.push(event);
  }

  protected override isFatal(event: SocketCloseEvent): boolean {
    return event.code === 4999 || super.isFatal(event);
  }

  protected override onConnecting(): void {
    this.log.push('connecting');
  }

  protected override onConnected(): void {
    this.log.push('connected');
  }

  protected override onReconnected(): void {
    this.log.push('reconnected');
  }

  protected override onDisconnected(): void {
    this.log.push('disconnected');
  }

  protected override latencyMeasured(ms: number): void {
    this.log.push(`latency of a ${typeof ms} of ms`);
  }

  protected override onSubscriptionError(error: Error): void {
    this.log.push(`subscription failed with ${error.name}`);
  }

  protected override onSocketConnectionError({ cause }: SocketCloseEvent): void {
    if (cause instanceof RangeError) this.log.push(`socket failed with ${cause.message}`);
  }

  override disconnect(): Promise<void> {
    this.log.push('leaving');
    return super.disconnect();
  }

  /** Lists every state, so that one more would not compile. */
  get isBusy(): boolean {
    const busy: Record<ConnectionState, boolean> = {
      disconnected: false,
      idle: false,
      connecting: true,
      connected: false,
      reconnecting: true,
    };
    return busy[this.state];
  }

  subscribe = (): string => this.registry;
  unsubscribe = (): string => this.connection;
  pause = (): number => this.log.push('pause');
  restart = (): number => this.log.push('restart');
  close = (): number => this.log.push('close');
  onMessage = (): number => this.log.push('onMessage');
  onClose = (): number => this.log.push('onClose');
}

/** Writes only the abstract hooks, as fields, under the base class's other name. */
export class SmallLive extends SubscriptionService {
  protected connectionParams = () => undefined;
  protected isTokenExpired = (event: CloseEvent) => event.code === 4403;
  protected onTokenExpired = () => undefined;
  protected onError = (_event: CloseEvent) => undefined;
  protected dispatch = (_event: { type: string } | null) => undefined;
  readonly ticks = this.makeSubscription({ name: 'ticks', subscription: 'subscription Ticks { tick }' });
}
