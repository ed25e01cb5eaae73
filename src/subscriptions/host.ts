import { checkUrl } from '../runtime/check-url.js';

/** Checks a `host`, and returns it as a whole URL with a WebSocket scheme. */
export function toSocketUrl(host: string | URL): string {
  const page = (globalThis as { location?: Location }).location?.href;
  const url = checkUrl(host, {
    subject: "The socket's host",
    schemes: ['http', 'https', 'ws', 'wss'],
    allowsRelative: Boolean(page),
  });
  return (page ? new URL(url, page).href : url).replace(/^http/i, 'ws');
}
