import { checkUrl, isAbsoluteUrl } from '../runtime/check-url.js';

/** Checks a `host`, and returns it as a whole URL with a WebSocket scheme. */
export function toSocketUrl(host: string | URL): string {
  const page = (globalThis as { location?: Location }).location?.href;
  const url = checkUrl(host, {
    subject: "The socket's host",
    schemes: ['http', 'https', 'ws', 'wss'],
    allowsRelative: Boolean(page),
  });
  // React Native's URL would append a whole wss:// URL to the page's, and some apps there do have a `location`.
  const wholeUrl = isAbsoluteUrl(url) ? url : new URL(url, page).href;
  // A fragment is never sent, and a WebSocket refuses a URL that has one.
  return wholeUrl.replace(/^http/i, 'ws').replace(/#.*/, '');
}
