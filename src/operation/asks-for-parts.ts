import { readTokens } from '../language/lexer.js';
import type { PreparedDocument } from './document.js';

const answers = /* @__PURE__ */ new WeakMap<PreparedDocument, boolean>();

/** Whether a document has `@defer` or `@stream`, other than in a string or a comment. */
export function asksForParts(document: PreparedDocument): boolean {
  const answer = answers.get(document) ?? hasDirective(document.text);
  answers.set(document, answer);
  return answer;
}

function hasDirective(text: string): boolean {
  if (!text.includes('@')) return false;
  const tokens = readTokens(text);
  return tokens.some(
    ({ text: name }, index) => (name === 'defer' || name === 'stream') && tokens[index - 1]?.text === '@',
  );
}
