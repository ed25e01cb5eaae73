import { originalOf } from './original.js';

/**
 * Defines a method or a subscription apart from any class. Given a client, the result makes that client's member, and
 * from then on gives the same one. A bundle holds only the definitions that it imports.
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
