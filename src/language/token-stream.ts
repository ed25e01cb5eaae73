import { lastOf } from '../runtime/last-of.js';
import type { Location } from './ast.js';
import { readToken, type Token } from './lexer.js';
import { NESTING_LIMIT } from './nesting-limit.js';
import { LINE_BREAK } from './string-value.js';

/** A parser's place in its source. It keeps the nesting limit, and words the syntax errors. */
export class TokenStream {
  /** The definition that is being read, such as "query GetOrder", for errors to name. */
  subject: string | undefined;
  readonly #source: string;
  #current: Token;
  #takenUpTo = 0;
  #openBrackets = 0;

  constructor(source: string) {
    this.#source = source;
    this.#current = readToken(source, 0);
  }

  /** The token that will be taken next. */
  get current(): Token {
    return this.#current;
  }

  /** The token after the current one. */
  get following(): Token {
    return readToken(this.#source, this.#current.end);
  }

  /** Whether this keyword or punctuation is next. A string never is, since its text has quotes. */
  at(text: string): boolean {
    return this.#current.text === text;
  }

  take(): Token {
    const token = this.#current;
    if (token.text === '{' || token.text === '[') this.#openBrackets++;
    if (token.text === '}' || token.text === ']') this.#openBrackets--;
    if (this.#openBrackets > NESTING_LIMIT) {
      this.#refuse(`this is nested more than ${NESTING_LIMIT} levels deep, which is the limit`);
    }
    this.#takenUpTo = token.end;
    this.#current = readToken(this.#source, token.end);
    return token;
  }

  /** Takes this keyword or punctuation if it is next, and says whether it was. */
  takeIf(text: string): boolean {
    if (!this.at(text)) return false;
    this.take();
    return true;
  }

  expect(text: string): void {
    if (!this.takeIf(text)) this.expected(`"${text}"`);
  }

  /** Reads any number of items, and then takes `close`. */
  itemsUntil<Item>(close: string, parseItem: (tokens: TokenStream) => Item): Item[] {
    const items: Item[] = [];
    while (!this.takeIf(close)) {
      if (this.#current.kind === 'end') this.expected(`"${close}"`);
      items.push(parseItem(this));
    }
    return items;
  }

  /** From `start` to the end of the last token taken. */
  locationFrom(start: number): Location {
    return { start, end: this.#takenUpTo };
  }

  /** Refuses the current token. */
  expected(what: string): never {
    this.#refuse(`expected ${what}, but found ${describeToken(this.#current)}`);
  }

  #refuse(problem: string): never {
    const lines = this.#source.slice(0, this.#current.start).split(LINE_BREAK);
    const column = (lastOf(lines) ?? '').length + 1;
    throw new SyntaxError(`Syntax error in ${this.subject ?? 'document'} at ${lines.length}:${column}: ${problem}.`);
  }
}

/** A literal is not quoted, because it may be a secret. */
function describeToken(token: Token): string {
  switch (token.kind) {
    case 'malformed':
      return token.problem;
    case 'end':
      return 'the end of the text';
    case 'string':
      return 'a string';
    case 'number':
      return 'a number';
    default:
      return /^[!-~]/.test(token.text) ? `"${token.text}"` : `the character ${codePointOf(token.text)}`;
  }
}

/** A no-break space or a curly quote, pasted from a web page, cannot be told by its looks. */
function codePointOf(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
}
