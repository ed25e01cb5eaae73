import { HttpError } from '../errors/http-error.js';
import { readErrorCode } from '../errors/map-error.js';
import { keepsCookies } from '../http/cookie-keeping.js';
import { describe } from '../operation/document.js';
import type { Operation, OperationResponse, Transport } from '../operation/operation.js';
import { warn } from '../runtime/guard.js';
import { isReactNative } from '../runtime/is-react-native.js';
import type { GraphQLClientOptions } from './client-options.js';

/** What has been seen so far, in this order. Once `settled`, cookies are known to be kept or the warning is out. */
type Evidence = 'nothing' | 'cookie-set' | 'refused' | 'cookie-set-again' | 'settled';

/**
 * For cookie authentication: warns, once, if a server's cookies do not go back to it. A browser shows no `set-cookie`,
 * so it never gets that far.
 */
export function watchForLostCookies(transport: Transport, options: GraphQLClientOptions): Transport {
  const hasJar = options.middleware?.some((layer) => keepsCookies.find(layer));
  if (hasJar || isReactNative()) return transport;

  let evidence: Evidence = 'nothing';

  function warnAbout({ document }: Operation): void {
    evidence = 'settled';
    warn(
      `The server set a cookie, but the ${describe(document)} went without it: outside a browser, nothing keeps cookies. Add cookies(new CookieJar()) to the client's middleware, from graphql-keel/middleware and tough-cookie.`,
    );
  }

  /** Cookies may be added out of our sight. Then it takes a refusal, new cookies and another refusal to tell. */
  function noteReply(operation: Operation, reply: OperationResponse, whenSent: Evidence): void {
    if (evidence === 'settled') return;
    if (operation.authenticated && isUnauthorized(reply)) {
      if (whenSent === 'cookie-set-again') warnAbout(operation);
      else if (evidence === 'cookie-set') evidence = 'refused';
    } else if (operation.authenticated && whenSent !== 'nothing' && reply.data && !reply.errors) {
      evidence = 'settled';
    } else if ((reply.headers as Headers | undefined)?.get('set-cookie')) {
      if (evidence === 'nothing') evidence = 'cookie-set';
      else if (evidence === 'refused') evidence = 'cookie-set-again';
    }
  }

  return (operation) => {
    if (operation.headers.cookie !== undefined) evidence = 'settled';
    const followsCookie = operation.authenticated && evidence !== 'nothing' && evidence !== 'settled';
    if (followsCookie && addsNoCookies(options, operation)) warnAbout(operation);
    if (evidence === 'settled') return transport(operation);

    const whenSent = evidence;
    const sending = Promise.resolve(transport(operation));
    sending.then(
      (response) => noteReply(operation, response, whenSent),
      (error: unknown) => {
        if (error instanceof HttpError) noteReply(operation, error, whenSent);
      },
    );
    return sending;
  };
}

/** A user's own `fetch`, transport or undici dispatcher may have a jar inside. */
function addsNoCookies({ transport, fetch }: GraphQLClientOptions, { fetchOptions = {} }: Operation): boolean {
  return transport ? keepsCookies.find(transport) === false : !fetch && !('dispatcher' in fetchOptions);
}

function isUnauthorized({ status, errors = [] }: OperationResponse): boolean {
  return status === 401 || errors.some((error) => readErrorCode(error) === 'UNAUTHENTICATED');
}
