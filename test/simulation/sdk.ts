import { GraphQLClient, SubscriptionClient } from 'graphql-keel';
import { ExpiredError } from '../support/client.js';

// These classes have no spies, which remember every call and would add up over many schedules.
// Every result is the same entity, so that whatever a normalized cache takes in can come out through `me`.

export class Api extends GraphQLClient {
  errorMap = { TOKEN_EXPIRED: ExpiredError };
  /** Equal for every caller, so a cache or `dedupe` can answer it. */
  me = this.createQuery('query { me { id user } }');
  read = this.createQuery('query ($n: Int) { read(n: $n) { id user } }');
  write = this.createMutation('mutation ($n: Int) { write(n: $n) { id user } }');
}

export class Live extends SubscriptionClient {
  isTokenExpired = ({ code, errors }) => code === 4403 || errors?.[0].extensions?.code === 'TOKEN_EXPIRED';
  onError = () => undefined;
  onSocketConnectionError = () => undefined;
}

export const viewer = (user) => ({ __typename: 'Viewer', id: 'viewer', user });
