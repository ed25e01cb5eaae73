interface Span {
  /** As written. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/**
 * `punctuation` is `...`, or any one character that begins no other token. The grammar says which it allows.
 * The lexer finds where a number or a string ends, and does not judge what is inside it.
 */
type TokenKind = 'name' | 'number' | 'string' | 'punctuation' | 'end';

export type Token =
  | (Span & { readonly kind: TokenKind })
  /** `problem` completes "found …", and does not quote the literal, which may be a secret. */
  | (Span & { readonly kind: 'malformed'; readonly problem: string });

// Each pattern repeats single characters only. Repeating a group takes stack for each turn, and so fails on long input.
const BLANKS = /[ \t\n\r,\ufeff]*/y;
const REST_OF_LINE = /[^\n\r]*/y;
const NAME = /[_A-Za-z]\w*/y;
const NUMBER = /-?\d[\w.+-]*/y;
const PLAIN_CHARACTERS = /[^"\\\n\r]*/y;
const ESCAPE = /\\[^\n\r]/y;

/** Reads the first token at or after `position`. It never throws: what is wrong becomes a `malformed` token. */
export function readToken(source: string, position: number): Token {
  const start = skipIgnored(source, position);
  if (start >= source.length) return { kind: 'end', text: '', start, end: start };

  const nameEnd = skip(NAME, source, start);
  if (nameEnd > start) return { kind: 'name', text: source.slice(start, nameEnd), start, end: nameEnd };
  if (source[start] === '"') {
    return source.startsWith('"""', start) ? readBlockString(source, start) : readString(source, start);
  }
  const numberEnd = skip(NUMBER, source, start);
  if (numberEnd > start) return { kind: 'number', ...span(source, start, numberEnd) };

  const text = source.startsWith('...', start) ? '...' : String.fromCodePoint(source.codePointAt(start) ?? 0);
  return { kind: 'punctuation', text, start, end: start + text.length };
}

/** Every token but the `end`. */
export function readTokens(source: string): Token[] {
  const tokens: Token[] = [];
  for (let token = readToken(source, 0); token.kind !== 'end'; token = readToken(source, token.end)) tokens.push(token);
  return tokens;
}

/** Where a match at `position` ends, which is `position` itself if there is none. */
function skip(pattern: RegExp, source: string, position: number): number {
  pattern.lastIndex = position;
  return pattern.test(source) ? pattern.lastIndex : position;
}

function skipIgnored(source: string, position: number): number {
  let next = skip(BLANKS, source, position);
  while (source[next] === '#') next = skip(BLANKS, source, skip(REST_OF_LINE, source, next));
  return next;
}

function span(source: string, start: number, end: number): Span {
  return { text: source.slice(start, end), start, end };
}

function readString(source: string, start: number): Token {
  let position = skip(PLAIN_CHARACTERS, source, start + 1);
  while (skip(ESCAPE, source, position) > position) position = skip(PLAIN_CHARACTERS, source, position + 2);
  if (source[position] === '"') return { kind: 'string', ...span(source, start, position + 1) };
  return { kind: 'malformed', problem: 'a string that is not closed on its line', ...span(source, start, position) };
}

function readBlockString(source: string, start: number): Token {
  let close = source.indexOf('"""', start + 3);
  while (close >= 0 && source[close - 1] === '\\') close = source.indexOf('"""', close + 3);
  if (close >= 0) return { kind: 'string', ...span(source, start, close + 3) };
  return { kind: 'malformed', problem: 'a block string that is not closed', ...span(source, start, source.length) };
}
