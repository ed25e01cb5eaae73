/**
 * Reads a JWT's `exp` claim, in milliseconds since 1970, for the session's `expiresAt` option. Gives
 * `undefined` for anything that is not a JWT with that claim. The signature is not checked.
 */
export function jwtExpiresAt(token: string | null | undefined): number | undefined {
  try {
    const payload = token?.split('.')[1] ?? '';
    // Text in other claims may come out garbled, which leaves the JSON and the number intact.
    const { exp } = JSON.parse(atob(payload.replaceAll('-', '+').replaceAll('_', '/'))) as { exp?: unknown };
    return typeof exp === 'number' ? exp * 1000 : undefined;
  } catch {
    return undefined;
  }
}
