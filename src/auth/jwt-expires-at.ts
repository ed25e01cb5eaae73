const BASE64_DIGITS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';

/** Gives a character for each byte, as `atob` does. React Native has that only from 0.74. */
function decodeBase64Url(text: string): string {
  let bytes = '';
  let bits = 0;
  let bitCount = 0;
  for (const digit of text.replace(/[=\s]/g, '').replace(/-/g, '+').replace(/_/g, '/')) {
    const value = BASE64_DIGITS.indexOf(digit);
    if (value < 0) throw new SyntaxError('The text is not base64.');
    bits = (bits << 6) | value;
    bitCount += 6;
    if (bitCount < 8) continue;
    bitCount -= 8;
    bytes += String.fromCharCode((bits >> bitCount) & 0xff);
  }
  return bytes;
}

/**
 * Reads a JWT's `exp` claim, in milliseconds since 1970, for the session's `expiresAt` option. Gives
 * `undefined` for anything that is not a JWT with that claim. The signature is not checked.
 */
export function jwtExpiresAt(token: string | null | undefined): number | undefined {
  try {
    const payload = token?.split('.')[1] ?? '';
    // Text in other claims may come out garbled, which leaves the JSON and the number intact.
    const { exp } = JSON.parse(decodeBase64Url(payload)) as { exp?: unknown };
    return typeof exp === 'number' ? exp * 1000 : undefined;
  } catch {
    return undefined;
  }
}
