type HeaderRecord = Readonly<Record<string, string>>;

/** A reply's headers. Where the runtime has no `Headers`, they can be read in the usual ways all the same. */
export function createHeaders(fields: HeaderRecord = {}): Headers {
  return typeof Headers === 'function' ? new Headers(fields) : (new PlainHeaders(fields) as unknown as Headers);
}

class PlainHeaders extends Map<string, string | null> {
  constructor(fields: HeaderRecord) {
    super(Object.entries(fields).map(([name, value]) => [name.toLowerCase(), value]));
  }

  override get(name: string): string | null {
    return super.get(name.toLowerCase()) ?? null;
  }

  override has(name: string): boolean {
    return super.has(name.toLowerCase());
  }
}
