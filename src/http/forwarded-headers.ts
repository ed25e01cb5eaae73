import type { WarnOnce } from '../runtime/warn-once.js';

/** Checked headers with lower-case names. */
export type HeaderLayer = Record<string, string | null>;

/** Only whoever writes the request to the socket can set these. A wrong one hangs or breaks it. */
const FRAMING = ['content-length', 'transfer-encoding', 'expect', 'upgrade', 'keep-alive', 'http2-settings', 'trailer'];

/** These are true of one request, its body, its connection or the reply that it wants, and of no other. */
const OF_ONE_REQUEST =
  /^(:.*|host|connection|proxy-(connection|authorization)|te|accept-encoding|content-(type|encoding|md5|digest|range)|digest|range|if-(range|(none-)?match|(un)?modified-since))$/;

/** Clients and proxies add these, and people seldom write more than one by hand. */
const SIGNS = ['host', 'content-length', 'transfer-encoding', 'connection', 'accept-encoding', 'x-forwarded-for'];

function isIncomingRequest(layer: HeaderLayer): boolean {
  const signs = SIGNS.filter((name) => layer[name]).length + (layer.accept?.includes('*/*') ? 1 : 0);
  return signs >= 2 || ':method' in layer || ':authority' in layer;
}

function acceptsOnlyJson(accept: string): boolean {
  return accept.includes('json') && !/html|multipart|event-stream/.test(accept);
}

/** Leaves out what cannot be true of our request, above all when the headers are those of an incoming one. */
export function withoutForeignHeaders(layer: HeaderLayer, warnOnce?: WarnOnce): HeaderLayer {
  const isForwarded = isIncomingRequest(layer);
  const hopByHop = layer.connection?.toLowerCase().split(/\s*,\s*/) ?? [];

  function isForeign(name: string, value: string): boolean {
    if (FRAMING.includes(name) || name.startsWith(':')) return true;
    if (!isForwarded) return name === 'connection' && !/^(close|keep-alive)$/i.test(value);
    return name === 'accept' ? !acceptsOnlyJson(value) : OF_ONE_REQUEST.test(name) || hopByHop.includes(name);
  }

  const kept: HeaderLayer = {};
  for (const [name, value] of Object.entries(layer)) {
    if (value === null || !isForeign(name, value)) {
      kept[name] = value;
    } else if (!isForwarded) {
      warnOnce?.(`The header ${name} is not sent, because the transport decides it. Leave it out.`);
    }
  }
  return kept;
}

/** Spares ordinary headers the closer look. Every incoming request has one of these. */
export function mayBeForeign(name: string): boolean {
  return SIGNS.includes(name) || FRAMING.includes(name) || name.startsWith(':');
}
