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
    if (value === undefined) continue;
    checkAmount(name, value);
    merged[name] = MERGED_OPTIONS.includes(name) ? { ...(merged[name] as object), ...(value as object) } : value;
  }
  return merged as Lower & Upper;
}

const MERGED_OPTIONS = ['fetchOptions', 'context'];
const AMOUNT_NAME = /(Ms|Bytes|Size)$/;

function checkAmount(name: string, value: unknown): void {
  if ((typeof value === 'number' && value >= 0) || !AMOUNT_NAME.test(name)) return;
  const found = typeof value === 'number' || value === null ? String(value) : `of type ${typeof value}`;
  const unit = name.endsWith('Ms') ? ' of milliseconds' : '';
  throw new TypeError(`The option ${name} is ${found}. Give a number${unit}, 0 or more, or leave it out.`);
}
