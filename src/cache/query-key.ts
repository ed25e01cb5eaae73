import type { PreparedDocument, Variables } from '../operation/document.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import type { ResolvedQuery } from './source-resolver.js';

export type Matcher = (query: ResolvedQuery) => boolean;

/** With no variables, what all the keys of that document begin with. A `ResultCache` stores these. */
export function queryKey({ name = '', text }: PreparedDocument, variables?: Variables): string {
  return JSON.stringify([name, text]) + (variables ? canonicalKey(variables) : '');
}

/** With no variables, it matches the document whatever its variables. */
export function matcher({ text, name }: PreparedDocument, variables?: Variables): Matcher {
  const isSameDocument: Matcher = ({ document }) => document.text === text && document.name === name;
  if (!variables) return isSameDocument;
  const key = canonicalKey(variables);
  return (query) => isSameDocument(query) && canonicalKey(query.variables) === key;
}
