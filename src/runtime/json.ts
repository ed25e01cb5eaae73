export type JsonObject = Record<string, unknown>;

export function cloneJson<T>(value: T): T {
  return value && typeof value === 'object' ? (JSON.parse(JSON.stringify(value)) as T) : value;
}

export function isJsonObject(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}
