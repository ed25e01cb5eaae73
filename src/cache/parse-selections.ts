import { checkOption } from '../runtime/check-options.js';
import type { PreparedDocument, Variables } from '../operation/document.js';
import { TOKEN } from '../operation/scan-document.js';

/** A literal or a variable, ready to be given the operation's variables. */
type Value<T = unknown> = (variables: Variables) => T;

export interface Selection {
  /** A field's response key. Absent for a fragment. */
  alias?: string;
  /** A field's name, or the name of the fragment to spread. */
  name?: string;
  typeCondition?: string;
  args?: Value<Variables>;
  /** What `@include` and `@skip` decide. */
  conditions: Value<boolean>[];
  selections?: Selection[];
}

export interface ParsedDocument {
  readonly selections: Selection[];
  readonly fragments: ReadonlyMap<string | undefined, Selection>;
  readonly defaults: Variables;
  /** The document with `__typename` in every object's selection. The same object if none was missing. */
  readonly withTypenames: PreparedDocument;
}

/** Builds the tree that a cache needs from a document that is known to be well formed. */
function parse(document: PreparedDocument): ParsedDocument {
  const { text } = document;
  let token = '';
  let end = 0;
  let amended = '';
  let copied = 0;

  const next = (): string => {
    const taken = token;
    checkOption(taken || !end, 'A prepared document', 'complete');
    TOKEN.lastIndex = end;
    token = TOKEN.exec(text)?.[1] ?? '';
    end = TOKEN.lastIndex;
    return taken;
  };
  const skip = (expected: string): boolean => token === expected && !!next();

  const object = (close: string): Value<Variables> => {
    const fields: [string, Value][] = [];
    while (!skip(close)) fields.push([next(), (next(), value())]);
    return (variables) => Object.fromEntries(fields.map(([key, read]) => [key, read(variables)]));
  };
  const value = (): Value => {
    const first = next();
    if (first === '{') return object('}');
    if (first === '$') {
      const name = next();
      return (variables) => (Object.hasOwn(variables, name) ? variables[name] : undefined);
    }
    if (first === '[') {
      const items: Value[] = [];
      while (!skip(']')) items.push(value());
      return (variables) => items.map((read) => read(variables));
    }
    let constant: unknown;
    try {
      constant = JSON.parse(first);
    } catch {
      // An enum value is its name. A string that JSON cannot read stays as written, apart from every real string.
      constant = first[0] === '"' ? { $: first } : first;
    }
    return () => constant;
  };
  const directives = (): Value<boolean>[] => {
    const conditions: Value<boolean>[] = [];
    while (skip('@')) {
      const name = next();
      const args = skip('(') && object(')');
      if (args && (name === 'include' || name === 'skip'))
        conditions.push((variables) => !!args(variables).if === (name === 'include'));
    }
    return conditions;
  };
  const selectionSet = (ofField?: boolean): Selection[] | undefined => {
    if (!skip('{')) return undefined;
    const selections: Selection[] = [];
    while (token !== '}')
      selections.push(skip('...') ? fragment(token !== 'on' && /^\w/.test(token) ? next() : undefined) : field(next()));
    if (ofField && !selections.some(({ alias, conditions }) => alias === '__typename' && !conditions.length)) {
      amended += `${text.slice(copied, (copied = end - 1))} __typename `;
    }
    next();
    return selections;
  };
  const field = (alias: string): Selection => ({
    alias,
    name: skip(':') ? next() : alias,
    args: skip('(') ? object(')') : undefined,
    conditions: directives(),
    selections: selectionSet(true),
  });
  /** A spread has only a name, and the next field may well be called `on`. */
  const fragment = (name?: string): Selection => ({
    name,
    typeCondition: !name && skip('on') ? next() : undefined,
    conditions: directives(),
    selections: name ? undefined : selectionSet(),
  });

  const fragments = new Map<string | undefined, Selection>();
  let operation!: Pick<ParsedDocument, 'selections' | 'defaults'>;
  for (next(); token;) {
    if (token[0] === '"') next();
    const kind = token === '{' ? 'query' : next();
    const name = /^\w/.test(token) ? next() : undefined;
    const defaults: Variables = {};
    if (skip('(')) {
      for (let variable = ''; !skip(')');) {
        if (skip('$')) variable = next();
        else if (skip('=')) defaults[variable] = value()({});
        else if (token === '@') directives();
        else next();
      }
    }
    const definition = fragment();
    if (kind === 'fragment') fragments.set(name, definition);
    else if ((document.name ?? name) === name) operation = { selections: definition.selections ?? [], defaults };
  }
  const withTypenames = amended ? { ...document, text: amended + text.slice(copied), hash: undefined } : document;
  return { ...operation, fragments, withTypenames };
}

const parsed = /* @__PURE__ */ new WeakMap<PreparedDocument, ParsedDocument>();

export function parseSelections(document: PreparedDocument): ParsedDocument {
  const result = parsed.get(document) ?? parse(document);
  parsed.set(document, result);
  return result;
}
