import { describe, type OperationKind } from './document.js';

/** What the client needs to know about one operation or fragment. */
export interface Definition {
  kind: OperationKind | 'fragment';
  name?: string;
  /** Top-level response keys, and fragment spreads as `...Name`, in order. */
  selections: string[];
  /** Where in the source the next definition begins. */
  end?: number;
}

// Skips what GraphQL ignores, then takes a literal (string or number) or else any other token.
export const TOKEN =
  /(?:[ \t\n\r,\ufeff]|#[^\n\r]*)*(("""(?:\\"""|[^])*?"""|"(?:\\.|[^"\\\n\r])*"|-?\d[\w.+-]*)|\.\.\.|\w+|[^]|$)/y;

/**
 * Checks a document against GraphQL's grammar and lists its definitions. It builds no syntax tree,
 * because the client sends the text as written. What is inside a number or a string is left to the server.
 */
export function scanDocument(source: string): Definition[] {
  const definitions: Definition[] = [];
  let current: Definition | undefined;
  let token = '';
  let literal: string | undefined;
  let end = 0;

  const next = (): string => {
    const taken = token;
    TOKEN.lastIndex = end;
    // The pattern matches at every position.
    [, token, literal] = TOKEN.exec(source) as unknown as [string, string, string?];
    end = TOKEN.lastIndex;
    return taken;
  };
  const fail = (expected: string): never => {
    const lines = source.slice(0, end - token.length).split('\n');
    const place = `${lines.length}:${(lines.pop() as string).length + 1}`;
    throw new SyntaxError(
      `Syntax error in ${current ? describe(current) : 'document'} at ${place}: expected ${expected}.`,
    );
  };
  const skip = (text: string): boolean => token === text && !!next();
  const expect = (text: string): boolean => skip(text) || fail(`"${text}"`);
  const isName = (): boolean => /^[_a-z]/i.test(token);
  const name = (): string => (isName() ? next() : fail('a name'));
  const description = (): unknown => token[0] === '"' && next();
  const optionalList = (open: string, item: () => void, close: string): void => {
    if (skip(open)) {
      do item();
      while (!skip(close));
    }
  };

  const value = (): void => {
    if (literal) next();
    else if (skip('[')) while (!skip(']')) value();
    else if (skip('{')) while (!skip('}')) argument();
    else {
      skip('$');
      name();
    }
  };
  const argument = (): void => {
    name();
    expect(':');
    value();
  };
  const directives = (): void => {
    while (skip('@')) {
      name();
      optionalList('(', argument, ')');
    }
  };
  const type = (): void => {
    if (skip('[')) {
      type();
      expect(']');
    } else name();
    skip('!');
  };
  const variableDefinition = (): void => {
    description();
    expect('$');
    name();
    expect(':');
    type();
    if (skip('=')) value();
    directives();
  };
  const selectionSet = (keys: string[]): void => {
    expect('{');
    // graphql 17 allows an empty one.
    while (!skip('}')) {
      if (skip('...')) {
        const inline = skip('on') ? name() : !isName();
        if (!inline) keys.push(`...${name()}`);
        directives();
        if (inline) selectionSet(keys);
      } else {
        keys.push(name());
        if (skip(':')) name();
        optionalList('(', argument, ')');
        directives();
        if (token === '{') selectionSet([]);
      }
    }
  };

  next();
  do {
    description();
    const kind = (
      token === '{' ? 'query' : /^(query|mutation|subscription|fragment)$/.test(token) ? next() : fail('an operation')
    ) as Definition['kind'];
    current = { kind, selections: [] };
    if (isName()) current.name = name();
    optionalList('(', variableDefinition, ')');
    if (kind === 'fragment') {
      expect('on');
      name();
    }
    directives();
    selectionSet(current.selections);
    current.end = end - token.length;
    definitions.push(current);
    current = undefined;
  } while (token);
  return definitions;
}
