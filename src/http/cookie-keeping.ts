import { hiddenSlot } from '../runtime/hidden-slot.js';

/** By middleware or transport: whether it keeps cookies. Absent for a user's own, of which we cannot tell. */
export const keepsCookies = /* @__PURE__ */ hiddenSlot<boolean>('keepsCookies');

/** A comma that begins another cookie, unlike the one in an expiry date. */
const BETWEEN_COOKIES = /,\s*(?=[^\s;,=]+=)/;

/** A reply's `set-cookie` headers. A browser shows none. */
export function setCookiesOf(headers: Headers): string[] {
  // node-fetch gives them only joined.
  return (headers as Partial<Headers>).getSetCookie?.() ?? headers.get('set-cookie')?.split(BETWEEN_COOKIES) ?? [];
}
