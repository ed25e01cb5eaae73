import type { TrimStart } from './split-sdl.js';

// Reads the pieces that `Pieces` cuts. A type's body is kept as text until one of its fields is looked at.

type Replace<
  Text,
  From extends string,
  To extends string,
  Done extends string = '',
> = Text extends `${infer Before}${From}${infer After}`
  ? Replace<After, From, To, `${Done}${Before}${To}`>
  : `${Done}${Text & string}`;

/** Makes every one of `Marks` a word of its own, or with `Kept` false a space. */
type Spaced<Text, Marks, Kept = true> = Marks extends [infer Mark extends string, ...infer Others]
  ? Spaced<Replace<Text, Mark, Kept extends true ? ` ${Mark} ` : ' '>, Others, Kept>
  : Text;

export type Words<Text, Marks> = Spaced<Spaced<Text, ['\n', '\r', '\t', ','], false>, Marks>;

/** The first word and the rest. */
export type Word<Text> = TrimStart<Text> extends `${infer First} ${infer Rest}` ? [First, Rest] : [TrimStart<Text>, ''];

/** Names with `Separator` between them, and perhaps before the first; and the rest. */
type List<Text, Separator, Names = never> =
  Word<Text> extends [infer First, infer Rest]
    ? First extends Separator
      ? List<Rest, Separator, Names>
      : Word<Rest>[0] extends Separator
        ? List<Rest, Separator, Names | First>
        : [Names | First, Rest]
    : never;

export interface Definition<Kind = string, Name = string, Related = unknown, Body = unknown> {
  kind: Kind;
  name: Name;
  /** The interfaces that it implements, or a union's members. */
  related: Related;
  body: Body;
}

/** The definitions before a brace. Only the last can have the body. */
type Heads<Text, Body, Found = never> =
  Word<Text> extends [infer Keyword, infer Rest]
    ? Keyword extends ''
      ? Found
      : Keyword extends 'extend'
        ? Heads<Rest, Body, Found>
        : (Keyword extends 'schema' ? ['schema', Rest] : Word<Rest>) extends [infer Name, infer After]
          ? Head<Keyword, After> extends [infer Related, infer Own, infer Next]
            ? Heads<
                Next,
                Body,
                | Found
                | Definition<
                    Keyword,
                    Name,
                    Related,
                    Keyword extends 'directive' ? Own : TrimStart<Next> extends '' ? Body : ''
                  >
              >
            : never
          : never
    : never;

/** What follows a definition's name: what it is related to, a directive's arguments, and the rest. */
type Head<Keyword, Text> = Keyword extends 'directive'
  ? (TrimStart<Text> extends `(${infer Own})${infer Rest}` ? [Own, Rest] : ['', Text]) extends [
      infer Own,
      `${string}on ${infer Locations}`,
    ]
    ? [never, Own, List<Locations, '|'>[1]]
    : never
  : Word<Text> extends ['implements' | '=', infer Rest]
    ? List<Rest, '&' | '|'> extends [infer Related, infer Next]
      ? [Related, '', Next]
      : never
    : [never, '', Text];

export type Definitions<Piece> = Piece extends `${infer Before}{${infer Body}}`
  ? Heads<Words<Before, ['=', '|', '&', '(']>, Body>
  : Heads<Words<Piece, ['=', '|', '&', '(']>, ''>;

/** A type reference without its spaces, and the rest. */
type Reference<Text, Done extends string = ''> =
  Word<Text> extends [infer First extends string, infer Rest]
    ? First extends '['
      ? Reference<Rest, `${Done}[`>
      : Word<Rest> extends [']' | '!', unknown]
        ? Reference<Rest, `${Done}${First}`>
        : Word<Rest> extends ['=', infer Value]
          ? [`${Done}${First}=`, Word<Value>[1]]
          : [`${Done}${First}`, Rest]
    : never;

/** A union of `[name, reference, the text of its arguments]`. */
type ReadMembers<Text, Found = never> =
  Word<Text> extends [infer Name, infer Rest]
    ? Name extends ''
      ? Found
      : (TrimStart<Rest> extends `(${infer Own})${infer After}` ? [Own, After] : ['', Rest]) extends [
            infer Own,
            `${string}:${infer Typed}`,
          ]
        ? Reference<Typed> extends [infer Type, infer Next]
          ? ReadMembers<Next, Found | [Name, Type, Own]>
          : never
        : Found
    : never;

export type Members<Body> = Body extends unknown ? ReadMembers<Words<Body, [':', '(', '[', ']', '!', '=']>> : never;

export type EnumValues<Body> = Body extends unknown ? ReadValues<Words<Body, []>, never> : never;

type ReadValues<Text, Found> =
  Word<Text> extends [infer Value, infer Rest] ? (Value extends '' ? Found : ReadValues<Rest, Found | Value>) : never;
