export function checkOption(valid: unknown, name: string, expected: string): asserts valid {
  if (!valid) throw new TypeError(`${name} must be ${expected}.`);
}

/**
 * Lays one level of options over another. An `undefined` leaves the lower value, `fetchOptions` and
 * `context` are merged, and an option whose name makes it an amount (`…Ms`, `…Bytes`, `…Size`) is checked.
 */
export function mergeOptions<Lower extends object, Upper extends object>(
  lower: Lower,
  upper: Upper | undefined,
): Lower & Upper {
  const merged = { ...lower } as Record<string, unknown>;
  for (const [name, value] of Object.entries<unknown>(upper ?? {})) {
    if (value !== undefined) {
      checkOption(
        !/(Ms|Bytes|Size)$/.test(name) || (typeof value === 'number' && value >= 0),
        name,
        'a number, 0 or more',
      );
      merged[name] =
        name === 'fetchOptions' || name === 'context' ? { ...(merged[name] as object), ...(value as object) } : value;
    }
  }
  return merged as Lower & Upper;
}

/** Returns the URL as text. The error leaves the URL out, because it may hold a key. */
export function checkUrl(url: unknown, absolute: RegExp, allowRelative: unknown, name: string): string {
  // eslint-disable-next-line @typescript-eslint/no-base-to-string -- an object that is no URL fails the check below
  let text = String(url ?? '');
  try {
    new URL(text, 'http://a');
  } catch {
    text = '';
  }
  checkOption(
    absolute.test(text) || (allowRelative && /^[^:\s]+([/?]|$)/.test(text)),
    name,
    'a valid URL with its scheme',
  );
  return text;
}
