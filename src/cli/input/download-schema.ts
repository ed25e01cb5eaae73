import { getIntrospectionQuery } from 'graphql';
import { splitCredentials } from '../../http/split-url.js';
import { readFile, type TextFile } from '../../schema/source.js';
import { CommandError } from '../command-error.js';
import { hideSecrets } from './secret-headers.js';

const TIMEOUT_SECONDS = 60;

/** The fullest first. An older server refuses a query that asks for what it does not know. */
const QUERIES = [{ inputValueDeprecation: true, oneOf: true }, { inputValueDeprecation: true }, {}];

interface Endpoint {
  readonly url: URL;
  readonly headers: Headers;
  readonly secrets: readonly string[];
}

interface Reply {
  readonly status: number;
  readonly location: string | null;
  readonly bytes: Uint8Array;
}

export function isUrl(source: string): boolean {
  return /^https?:\/\//i.test(source);
}

/** A URL without the parts that may hold credentials. */
export function publicUrl(url: string | URL): string {
  const { origin, pathname } = new URL(url);
  return origin + pathname;
}

function toEndpoint(source: string, given: Headers): Endpoint {
  const { url: address, authorization } = splitCredentials(source);
  if (!URL.canParse(address)) throw new CommandError('--schema begins like a URL, but is not a valid one.');
  const url = new URL(address);
  const headers = new Headers(given);
  if (authorization && !headers.has('authorization')) headers.set('authorization', authorization);
  const secrets = [...url.searchParams.values()];
  headers.forEach((value) => secrets.push(value));
  return { url, headers, secrets };
}

/** Posts a query, or with none gets the URL. */
async function send({ url, headers: given, secrets }: Endpoint, query?: string): Promise<Reply> {
  const headers = new Headers(given);
  if (query) {
    if (!headers.has('content-type')) headers.set('content-type', 'application/json');
    if (!headers.has('accept')) headers.set('accept', 'application/graphql-response+json, application/json');
  }
  try {
    const response = await fetch(url, {
      ...(query ? { method: 'POST', body: JSON.stringify({ query, operationName: 'IntrospectionQuery' }) } : {}),
      headers,
      // Following one would hand the headers to whichever server it names.
      redirect: 'manual',
      signal: AbortSignal.timeout(TIMEOUT_SECONDS * 1000),
    });
    const bytes = new Uint8Array(await response.arrayBuffer());
    return { status: response.status, location: response.headers.get('location'), bytes };
  } catch (error) {
    const { name, message, cause } = error as Error & { cause?: { code?: string; message?: string } };
    const reason = name === 'TimeoutError' ? `no answer in ${TIMEOUT_SECONDS} s` : cause?.message || cause?.code;
    throw new CommandError(`Could not reach ${publicUrl(url)}: ${hideSecrets(reason ?? message, secrets)}.`);
  }
}

function readBody({ bytes }: Reply): { hasSchema: boolean; complaint?: string } {
  try {
    const { data, errors, message } = JSON.parse(new TextDecoder().decode(bytes)) as {
      data?: { __schema?: unknown };
      errors?: { message?: unknown }[];
      message?: unknown;
    };
    const complaint = [errors?.[0]?.message, errors, message].find((text) => typeof text === 'string');
    return { hasSchema: Boolean(data?.__schema), complaint };
  } catch {
    return { hasSchema: false };
  }
}

function refusesCredentials({ status }: Reply): boolean {
  return status === 401 || status === 403;
}

function explainRefusal({ url, secrets }: Endpoint, reply: Reply): string {
  const { status, location } = reply;
  const { complaint } = readBody(reply);
  const server = publicUrl(url);
  if (status >= 300 && status < 400 && location && URL.canParse(location, url.href)) {
    const target = hideSecrets(publicUrl(new URL(location, url)), secrets);
    return `${server} redirects to ${target}. If that is the API, give it as --schema.`;
  }
  const said = complaint ? ` It said: ${hideSecrets(complaint, secrets).slice(0, 500)}` : '';
  if (refusesCredentials(reply)) {
    return `${server} refused introspection with the status ${status}.${said}\nGive credentials that it accepts, as --header "Authorization: Bearer <token>".`;
  }
  if (complaint) {
    return `${server} refused introspection (status ${status}).${said}\nIf it needs credentials, give them with --header. If introspection is turned off, give the schema as a file.`;
  }
  return `${server} answered introspection with the status ${status} and no GraphQL response. Check that this is the API's URL.`;
}

/** Introspects a server, or downloads a schema file. */
export async function downloadSchema(source: string, headers: Headers): Promise<TextFile> {
  const endpoint = toEndpoint(source, headers);
  const name = publicUrl(endpoint.url);
  let refusal = '';
  for (const options of QUERIES) {
    const reply = await send(endpoint, getIntrospectionQuery(options));
    if (readBody(reply).hasSchema) return readFile(reply.bytes, name);
    refusal = explainRefusal(endpoint, reply);
    if (refusesCredentials(reply)) break;
  }
  // Only now, because an API's own path can end like a file's, as Shopify's graphql.json does.
  if (/\.(graphqls?|gql|json)$/i.test(name)) {
    const { status, bytes } = await send(endpoint);
    if (status === 200) return readFile(bytes, name);
  }
  throw new CommandError(refusal);
}
