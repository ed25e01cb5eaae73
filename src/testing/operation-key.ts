import { readTokens, type Token } from '../language/lexer.js';
import { hasInvalidEscape, stringValue } from '../language/string-value.js';
import type { DocumentInput, PreparedDocument } from '../operation/document.js';
import { prepareDocument } from '../operation/prepare-document.js';

/** Names an operation to a test double: by its name, its document, or the SDK's method or subscription. */
export type OperationKey =
  | DocumentInput
  | {
      /** The document of the method or subscription. */
      readonly document: PreparedDocument;
    };

/** An anonymous operation goes by its text, less the layout and the `__typename`s that a cache adds. */
export function identify({ name, text }: Pick<PreparedDocument, 'name' | 'text'>): string {
  return name ?? withoutLayout(readTokens(text).filter(tellsOperationsApart));
}

export function keyOf(key: OperationKey): string {
  if (typeof key === 'string' && /^\w+$/.test(key)) return key;
  return identify(typeof key !== 'string' && 'document' in key ? key.document : prepareDocument(key));
}

function tellsOperationsApart({ text }: Token, index: number, tokens: Token[]): boolean {
  const before = tokens[index - 1]?.text;
  const after = tokens[index + 1]?.text;
  const isOptionalKeyword = index === 0 && text === 'query' && after === '{';
  const isPlainTypename = text === '__typename' && before !== ':' && after !== ':' && after !== '@';
  return !isOptionalKeyword && !isPlainTypename;
}

/** Keeps a space only where two tokens would otherwise run together, and spells each string one way. */
function withoutLayout(tokens: Token[]): string {
  const isWord = (token: Token | undefined): boolean => token !== undefined && token.kind !== 'punctuation';
  return tokens
    .map((token, index) => {
      const isReadableString = token.kind === 'string' && !hasInvalidEscape(token.text);
      const text = isReadableString ? JSON.stringify(stringValue(token.text)) : token.text;
      return isWord(token) && isWord(tokens[index - 1]) ? ` ${text}` : text;
    })
    .join('');
}
