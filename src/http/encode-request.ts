import { requestParameters, type Operation } from '../operation/operation.js';

const MAX_URL_LENGTH = 2047;

export interface HttpRequest {
  url: string;
  method: 'GET' | 'POST';
  headers: Readonly<Record<string, string>>;
  body?: string | FormData;
}

/** Writes an operation as a JSON POST, a GET, or a form as the GraphQL multipart request spec lays out. */
export function encodeRequest(operation: Operation, Form?: new () => FormData): HttpRequest {
  const { url = '', headers, files, body = requestParameters(operation) } = operation;

  if (files) {
    const form = new (Form ?? FormData)();
    form.append('operations', JSON.stringify(body));
    form.append('map', JSON.stringify(Object.fromEntries([...files.values()].entries())));
    [...files.keys()].forEach((file, index) => {
      form.append(String(index), file as Blob);
    });
    // The content type has to come from whoever picks the form's boundary.
    const { 'content-type': _replaced, ...formHeaders } = headers;
    return { url, method: 'POST', headers: formHeaders, body: form };
  }

  if (operation.useGETForQueries && operation.document.kind === 'query' && !Array.isArray(body)) {
    let target = url.replace(/#.*/, '');
    for (const [name, value] of Object.entries(body)) {
      if (value) {
        const text = typeof value === 'string' ? value : JSON.stringify(value);
        target += `${target.includes('?') ? '&' : '?'}${name}=${encodeURIComponent(text)}`;
      }
    }
    // An apostrophe is the one character left that URL parsers go on to escape.
    target = target.replaceAll("'", '%27');
    if (target.length <= MAX_URL_LENGTH) return { url: target, method: 'GET', headers };
  }

  return { url, method: 'POST', headers, body: JSON.stringify(body) };
}
