import { requestParameters, type Operation } from '../operation/operation.js';
import { filesOf, type UploadedFile } from '../operation/upload.js';
import { withParameters } from './query-string.js';
import { writeBody } from './write-body.js';

/** The parts of an upload, by name. The fields go first. */
export interface UploadForm {
  readonly fields: Readonly<Record<string, string>>;
  /** A file's name is its index. */
  readonly files: readonly UploadedFile[];
}

export interface HttpRequest<Form> {
  url: string;
  method: 'GET' | 'POST';
  headers: Readonly<Record<string, string>>;
  body?: string | Form;
}

/** Writes an operation as a JSON POST, a GET, or a form as the GraphQL multipart request spec lays out. */
export function encodeRequest<Form>(operation: Operation, createForm: (parts: UploadForm) => Form): HttpRequest<Form> {
  const { url = '', headers, files, json = JSON } = operation;
  if (operation.document.textOmitted && !operation.body) {
    throw new TypeError(
      `The document ${String(operation.document.documentId)} was not sent, because it is only an id. Add persistedQueries() to the client's middleware.`,
    );
  }

  if (files) {
    const map = JSON.stringify(Object.assign({}, [...files.values()]));
    const fields = { operations: writeBody(operation), map };
    const form = createForm({ fields, files: filesOf(operation.document, files) });
    // The content type has to come from whoever picks the form's boundary.
    const { 'content-type': _replaced, ...formHeaders } = headers;
    return { url, method: 'POST', headers: formHeaders, body: form };
  }

  if (operation.urlOnly) return { url, method: 'GET', headers };

  if (operation.useGETForQueries && operation.document.kind === 'query' && !Array.isArray(operation.body)) {
    const parameters = new Map<string, string>();
    for (const [name, value] of Object.entries(operation.body ?? requestParameters(operation))) {
      if (value) parameters.set(name, typeof value === 'string' ? value : json.stringify(value));
    }
    const target = withParameters(url, parameters);
    // Proxies and CDNs commonly refuse a longer URL.
    if (target.length < 2048) return { url: target, method: 'GET', headers };
  }

  const postHeaders = 'content-type' in headers ? headers : { ...headers, 'content-type': 'application/json' };
  return { url, method: 'POST', headers: postHeaders, body: writeBody(operation) };
}
