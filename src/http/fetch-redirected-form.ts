import { isRedirectStatus, keepsBody, MAX_REDIRECTS, redirectTarget } from './redirect-rules.js';

type Fetch = (url: string, init: RequestInit) => Promise<Response>;

interface FormRequest extends RequestInit {
  readonly headers: Readonly<Record<string, string>>;
}

const STAYS_WITH_ITS_ORIGIN = /^(authorization|proxy-authorization|cookie|host)$/;

/**
 * After a 307 or 308, Node's `fetch` writes a form with a new boundary but sends the old `Content-Type`, so no server
 * can read it. Electron's `fetch` may be the browser's, and a form that is a stream cannot be written twice.
 */
export function fetchWouldGarble({ body, redirect = 'follow' }: RequestInit): boolean {
  if (typeof body !== 'object' || body === null || 'pipe' in body || redirect !== 'follow') return false;
  const versions = (globalThis as { process?: { versions?: Record<string, unknown> } }).process?.versions;
  return Boolean(versions?.undici) && !versions?.electron;
}

/** Follows redirects by the rules of `fetch`, but with a call of its own for each. */
export async function fetchEachHop(fetch: Fetch, firstUrl: string, firstRequest: FormRequest): Promise<Response> {
  let url = firstUrl;
  let request = firstRequest;
  for (let followed = 0; followed <= MAX_REDIRECTS; followed++) {
    const response = await fetch(url, { ...request, redirect: 'manual' });
    const location = isRedirectStatus(response.status) ? response.headers.get('location') : null;
    if (location === null) return response;
    (response.body as Partial<ReadableStream> | null)?.cancel?.().catch(() => undefined);

    const target = redirectTarget(location, url);
    const sameOrigin = target.origin === new URL(url).origin;
    const headers = Object.entries(request.headers).filter(([name]) => sameOrigin || !STAYS_WITH_ITS_ORIGIN.test(name));
    url = target.href;
    request = { ...request, headers: Object.fromEntries(headers) };
    if (!keepsBody(response.status)) {
      const last = await fetch(url, { ...request, method: 'GET', body: undefined });
      // As `fetch` would have marked it, so that an error can tell of the lost body.
      return Object.defineProperty(last, 'redirected', { value: true });
    }
  }
  throw new TypeError('The server redirected more often than allowed.');
}
