export type JsonObject = Record<string, unknown>;

/** No JSON text begins so. In what follows it, each string begins with `s` for itself or `n` for a `BigInt`. */
const TAGGED = 'tagged:';

/** Text for `unpackJson`: plain JSON, unless the value holds a `BigInt`, as it may with the `json` option. */
export function packJson(value: unknown): string {
  try {
    return JSON.stringify(value);
  } catch {
    return TAGGED + JSON.stringify(value, addTag);
  }
}

export function unpackJson(text: string): unknown {
  return text.startsWith(TAGGED) ? JSON.parse(text.slice(TAGGED.length), readTag) : JSON.parse(text);
}

function addTag(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return `n${String(value)}`;
  return typeof value === 'string' ? `s${value}` : value;
}

function readTag(_key: string, value: unknown): unknown {
  if (typeof value !== 'string') return value;
  return value.startsWith('n') ? BigInt(value.slice(1)) : value.slice(1);
}

export function cloneJson<T>(value: T): T {
  return value && typeof value === 'object' ? (unpackJson(packJson(value)) as T) : value;
}

/** JSON for a message or a log, with a `BigInt` as its digits. */
export function showJson(value: unknown): string {
  return JSON.stringify(value, (_key, item: unknown) => (typeof item === 'bigint' ? String(item) : item));
}

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}
