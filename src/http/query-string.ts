/** As `URLSearchParams` writes it. React Native's does not escape, and some runtimes have none. */
function formEncode(text: string): string {
  const wellFormed = text.replace(/[\ud800-\udbff][\udc00-\udfff]|[\ud800-\udfff]/g, (units) =>
    units.length === 2 ? units : '\ufffd',
  );
  return encodeURIComponent(wellFormed)
    .replace(/[!'()~]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`)
    .replace(/%20/g, '+');
}

/** Adds parameters to a URL's own, in place of any of the same name. A fragment is left out. */
export function withParameters(url: string, parameters: ReadonlyMap<string, string>): string {
  const [, path = '', query = ''] = /^([^?#]*)\??([^#]*)/.exec(url) ?? [];
  const kept = query.split('&').filter((pair) => pair !== '' && !parameters.has(pair.replace(/=.*/, '')));
  const added = Array.from(parameters, ([name, value]) => `${formEncode(name)}=${formEncode(value)}`);
  return `${path}?${[...kept, ...added].join('&')}`;
}
