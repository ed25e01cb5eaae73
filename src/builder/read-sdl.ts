import { checkOption } from '../runtime/check-options.js';
import { TOKEN } from '../operation/scan-document.js';

export interface Member {
  /** As in SDL, and then `=` if there is a default. */
  readonly type: string;
  readonly args?: Members;
}

export type Members = Map<string, Member>;

export interface TypeInfo {
  /** The keyword that defines it. */
  readonly kind: string;
  /** Its fields, an enum's values, or a directive's arguments. */
  readonly members: Members;
  /** The interfaces that it implements, or a union's members. */
  readonly related: string[];
}

/** By name. A directive is under `@name`, and the roots are the members of `schema`. */
export type Types = ReadonlyMap<string, TypeInfo>;

const BUILT_IN =
  'scalar Int scalar Float scalar String scalar Boolean scalar ID directive@include(if:Boolean!)on FIELD directive@skip(if:Boolean!)on FIELD ';

/** Reads no more of SDL than the builder needs, so that it does not have to bring `graphql` along. */
export function readSdl(sdl: string): Types {
  const text = BUILT_IN + sdl;
  const types = new Map<string, TypeInfo>();
  let token = '';
  let end = 0;

  const check = (valid: unknown): void => {
    if (!valid) checkOption(false, `Line ${text.slice(0, end).split('\n').length} of the schema`, 'valid SDL');
  };
  const next = (): string => {
    const taken = token;
    check(taken || !end);
    TOKEN.lastIndex = end;
    token = TOKEN.exec(text)?.[1] ?? '';
    end = TOKEN.lastIndex;
    return taken;
  };
  const skip = (expected: string): boolean => token === expected && !!next();
  const name = (): string => {
    if (token[0] === '"') next();
    check(/^\w/.test(token));
    return next();
  };
  const skipValue = (): void => {
    if (/^[[{(]$/.test(next())) {
      while (!/^[\]})]$/.test(token)) skipValue();
      next();
    }
  };
  const skipDirectives = (): void => {
    while (skip('@') && name()) if (token === '(') skipValue();
  };
  const typeReference = (): string => (skip('[') ? `[${typeReference()}${next()}` : name()) + (skip('!') ? '!' : '');
  const readMembers = (close: string, members: Members = new Map(), untyped?: boolean): Members => {
    while (!skip(close)) {
      const key = name();
      const args = skip('(') ? readMembers(')') : undefined;
      check(untyped || skip(':'));
      const type = untyped ? '' : typeReference();
      members.set(key, { args, type: skip('=') ? (skipValue(), `${type}=`) : type });
      skipDirectives();
    }
    return members;
  };

  for (next(); token;) {
    let kind = name();
    if (kind === 'extend') kind = name();
    check(/^(schema|scalar|type|interface|union|enum|input|directive)$/.test(kind));
    const key = kind === 'schema' ? kind : (skip('@') ? '@' : '') + name();
    const type = types.get(key) ?? { kind, members: new Map<string, Member>(), related: [] };
    const readList = (separator: string): void => {
      skip(separator);
      do type.related.push(name());
      while (skip(separator));
    };
    types.set(key, type);
    if (skip('(')) readMembers(')', type.members);
    if (skip('implements')) readList('&');
    skipDirectives();
    skip('repeatable');
    if (skip('=') || skip('on')) readList('|');
    if (skip('{')) readMembers('}', type.members, kind === 'enum');
  }
  return types;
}
