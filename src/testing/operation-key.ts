import type { DocumentInput, PreparedDocument } from '../operation/document.js';
import { prepareDocument } from '../operation/prepare-document.js';

/** An operation's name, its document, or an SDK method or subscription. */
export type OperationKey = DocumentInput | { readonly document: PreparedDocument };

/** An anonymous operation goes by its text, less the layout and the `__typename`s that a cache adds. */
export function identify({ name, text }: Pick<PreparedDocument, 'name' | 'text'>): string {
  return name ?? text.replace(/("(?:\\.|[^"\\])*")|#.*|\b__typename\b|[\s,]+/g, '$1').replace(/^query(?=\{)/, '');
}

export function keyOf(key: OperationKey): string {
  if (typeof key === 'string' && /^\w+$/.test(key)) return key;
  return identify(typeof key !== 'string' && 'document' in key ? key.document : prepareDocument(key));
}
