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
