import { ClientError } from 'graphql-keel';
import type { GraphQLClientOptions, SocketCloseEvent, SubscriptionClientOptions } from 'graphql-keel';
import { GeneratedClient, GeneratedSubscriptionClient } from './generated/sdk.js';
import type { OverdueSubscription, OverdueSubscriptionVariables } from './generated/sdk.js';

export class ExpiredError extends ClientError {}

export class LibraryApi extends GeneratedClient {
  protected readonly errorMap = { TOKEN_EXPIRED: ExpiredError };
  token = 'first';

  constructor(options: GraphQLClientOptions) {
    super(undefined, {
      ...options,
      authentication: {
        type: 'headers',
        getAccessToken: () => this.token,
        isTokenExpired: (error) => error instanceof ExpiredError,
      },
    });
  }

  async onTokenExpired(): Promise<void> {
    this.token = await this.renewToken();
  }

  async dueYear(book: string): Promise<number> {
    return (await this.borrow({ book })).due.getUTCFullYear();
  }
}

export class LibraryLive extends GeneratedSubscriptionClient {
  readonly events: unknown[] = [];

  constructor(
    private readonly api: LibraryApi,
    options: SubscriptionClientOptions,
  ) {
    super({ ...options, session: api.session });
    this.signalReady();
  }

  protected connectionParams = () => ({ token: this.api.token });
  protected isTokenExpired = ({ code }: SocketCloseEvent) => code === 4403;
  protected onTokenExpired = () => this.api.onTokenExpired();
  protected onError = (event: SocketCloseEvent) => this.events.push(event.code);
  protected dispatch = (event: unknown) => this.events.push(event);

  protected override resumeOverdue({ overdue }: OverdueSubscription): OverdueSubscriptionVariables {
    return { since: overdue.due };
  }
}
