import { NetworkError } from '../errors/network-error.js';
import { describe } from '../operation/document.js';
import type { Operation } from '../operation/operation.js';

interface Thrown {
  readonly name?: unknown;
  readonly message?: unknown;
  readonly code?: unknown;
  readonly cause?: unknown;
  readonly errors?: unknown;
}

const MAX_CAUSES = 8;

/** What runtimes say where they have no code. Only these words are repeated, since the rest may hold the URL. */
const KNOWN_REASON =
  /bad port|unexpected redirect|redirect count exceeded|connection (refused|reset|lost)|dns error|invalid peer certificate/i;

/** Next.js marks its signals with `digest`, and React with `$$typeof`. A thrown promise suspends. */
const FRAMEWORK_MARKS = ['digest', '$$typeof', 'then'];
const SYSTEM_CODE = /^(E[A-Z]+|EAI_\w+|UND_ERR_\w+|HPE_\w+|ERR_(TLS|SSL|HTTP2|STREAM|SOCKET)_\w+|\w*CERT\w*)$/;
const SPEAKS_OF_NETWORK = /fetch|network|connect|socket|offline|abort|timeout|timed out|axios|requesterror/i;
const BUG_IN_CODE = /is not (a function|a constructor|an object|iterable)|cannot read propert|illegal invocation/i;

/** What was thrown and its causes. Node puts the failures of a host's several addresses in `errors`. */
function withCauses(thrown: unknown): Thrown[] {
  const chain: Thrown[] = [];
  let link = thrown;
  while (link && chain.length < MAX_CAUSES) {
    const { cause, errors } = link as Thrown;
    chain.push(link);
    link = cause ?? (Array.isArray(errors) ? errors[0] : undefined);
  }
  return chain;
}

function systemReason(thrown: unknown): string | undefined {
  const innermostFirst = withCauses(thrown).reverse();
  const coded = innermostFirst.find(({ code }) => typeof code === 'string' && /^\w{1,60}$/.test(code));
  if (coded) return coded.code as string;
  return KNOWN_REASON.exec(innermostFirst.map(({ message }) => String(message)).join('\n'))?.[0];
}

/** The cause's message stays out of ours: some name the URL, which may hold variables. */
export function requestFailed({ document }: Operation, cause: unknown): NetworkError {
  const reason = systemReason(cause);
  return new NetworkError(`The ${describe(document)} failed on the network${reason ? ` (${reason})` : ''}.`, { cause });
}

/**
 * The standard `fetch` fails with a `TypeError`, but others fail with anything, a plain `Error` included. So this
 * looks for signs of something else: a framework's signal, a bug, or an error class of the app's own.
 */
export function isNetworkFailure(thrown: unknown): boolean {
  if (typeof thrown !== 'object' || thrown === null) return true;
  const { name, message, code } = thrown as Thrown;
  if (FRAMEWORK_MARKS.some((mark) => mark in thrown) || String(code).startsWith('NEXT_')) return false;
  if (withCauses(thrown).some((link) => SYSTEM_CODE.test(String(link.code)))) return true;

  const className = (thrown as { constructor?: { name: string } }).constructor?.name;
  if (name === 'TypeError') return !BUG_IN_CODE.test(String(message));
  if (name === 'ReferenceError') return false;
  // Routers throw a `Response`, or something with its status, to redirect or to show an error page.
  if ('status' in thrown || 'statusCode' in thrown) return name === 'AxiosError';
  const isPlain = className === 'Object' || (className === 'Error' && name === 'Error');
  return isPlain || SPEAKS_OF_NETWORK.test([className, name, message].join(' '));
}
