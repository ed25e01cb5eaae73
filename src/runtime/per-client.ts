import { originalOf } from './original.js';

/**
 * Defines a method or a subscription apart from any class, so that a bundle holds only the definitions that it imports.
 * Given a client, the result makes the method for that client, and from then on gives the same one.
 *
 * @example
 * ```ts
 * import { perClient, type GraphQLClient } from 'graphql-keel';
 * import { GetOrderDocument } from './generated/operations.js';
 *
 * const getOrder = perClient((client: GraphQLClient) => client.createQuery(GetOrderDocument));
 * const order = await getOrder(api)({ id: 'order-1' });
 * ```
 */
export function perClient<Client extends object, Member extends object>(
  define: (client: Client) => Member,
): (client: Client) => Member {
  const members = new WeakMap<Client, Member>();
  return (given) => {
    const isClient = typeof (given as { session?: unknown } | undefined)?.session === 'object';
    if (!isClient) {
      throw new TypeError(
        'An operation was given something other than a client. Pass the client first, and call what that returns: getOrder(client)({ id }).',
      );
    }
    const client = originalOf(given);
    const member = members.get(client) ?? define(client);
    members.set(client, member);
    return member;
  };
}
