import type { GraphQLErrorJson } from './graphql-error-json.js';

/** `fetch` does not say which status a redirect had, so this can only be offered as the likely cause. */
export const LOST_BODY_HINT =
  'The request was redirected, and a 301, 302 or 303 turns a POST into a GET with no body. Give the client the URL that it leads to.';

/** Whether an error is about the request as a whole, as a server's answer to a GET with no query is. */
export function complainsOfRequest({ message, path, locations }: GraphQLErrorJson): boolean {
  return !path && !locations && /query|document|operation|\b(body|GET|POST|method|CSRF)\b/i.test(message);
}
