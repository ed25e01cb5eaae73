// Cuts SDL into one piece for each `}`, after taking out all that could hide a brace. Each pass jumps from one
// place of interest to the next and never goes character by character.

type Blank = ' ' | '\n' | '\r' | '\t' | ',' | '\ufeff';

export type TrimStart<Text> = Text extends `    ${infer Rest}`
  ? TrimStart<Rest>
  : Text extends `${Blank}${infer Rest}`
    ? TrimStart<Rest>
    : Text;

type TrimEnd<Text> = Text extends `${infer Rest}${Blank}` ? TrimEnd<Rest> : Text;

type AfterLine<Text> = Text extends `${string}\n${infer Rest}` ? Rest : '';

type EndsInEscape<Text> = Text extends `${infer Rest}\\\\`
  ? EndsInEscape<Rest>
  : Text extends `${string}\\`
    ? true
    : false;

/** What follows a string whose opening quote has been read. */
type AfterString<Text> = Text extends `${infer Inside}"${infer Rest}`
  ? EndsInEscape<Inside> extends true
    ? AfterString<Rest>
    : Rest
  : '';

type AfterBlockString<Text> = Text extends `${infer Inside}"""${infer Rest}`
  ? Inside extends `${string}\\`
    ? AfterBlockString<Rest>
    : Rest
  : '';

/** What follows a list or an object whose opening bracket has been read. Only its own kind of bracket matters. */
type AfterClosing<Text, Open extends string, Close extends string> = Text extends `${infer Inside}${Close}${infer Rest}`
  ? Inside extends `${infer Before}${Open}${infer After}`
    ? AfterClosing<`${Before}${After}${Rest}`, Open, Close>
    : Rest
  : '';

// Each step of a pass gives what is done, and what is left.

/** A string that is a default or an argument leaves a word in its place; a description leaves nothing. */
type DropText<Done extends string, Rest> = Rest extends `${infer Before}"${infer After}`
  ? Before extends `${infer Code}#${infer Comment}`
    ? [`${Done}${Code} `, AfterLine<`${Comment}"${After}`>]
    : [
        `${Done}${Before}${TrimEnd<Before> extends `${string}${'=' | ':'}` ? '_ ' : ' '}`,
        After extends `""${infer Block}` ? AfterBlockString<Block> : AfterString<After>,
      ]
  : Rest extends `${infer Code}#${infer Comment}`
    ? [`${Done}${Code} `, AfterLine<Comment>]
    : [`${Done}${Rest & string}`, ''];

/** What follows a directive's name and arguments. A name ends at the first of these characters. */
type NameOf<Text, Ends extends unknown[] = ['\n', ' ', '(', '{', '}', ')', '@', '=', ',', '\r', '\t']> = Ends extends [
  infer End extends string,
  ...infer Others,
]
  ? NameOf<Text extends `${infer Name}${End}${string}` ? Name : Text, Others>
  : Text;

type AfterDirective<Text> = Text extends `${NameOf<Text> & string}${infer Rest}`
  ? TrimStart<Rest> extends `(${string})${infer After}`
    ? After
    : Rest
  : '';

/** A directive that is applied goes. One that is being defined stays, without its `@`. */
type DropDirective<Done extends string, Rest> = Rest extends `${infer Before}@${infer After}`
  ? [
      `${Done}${Before} `,
      ` ${TrimEnd<Before> & string}` extends `${string}${Blank | '}'}directive` ? After : AfterDirective<After>,
    ]
  : [`${Done}${Rest & string}`, ''];

type DropDefault<Done extends string, Rest> = Rest extends `${infer Before}=${infer After}`
  ? TrimStart<After> extends `{${infer Value}`
    ? [`${Done}${Before}=_ `, AfterClosing<Value, '{', '}'>]
    : TrimStart<After> extends `[${infer Value}`
      ? [`${Done}${Before}=_ `, AfterClosing<Value, '[', ']'>]
      : [`${Done}${Before}=`, After]
  : [`${Done}${Rest & string}`, ''];

/** `[head, body, rest]` if a fragment is being defined here, and not, say, a field that is named `fragment`. */
type FragmentAt<Before, After> = [` ${Before & string}`, After] extends [
  `${string}${Blank | '}'}`,
  `${Blank}${infer Head}{${infer Inside}`,
]
  ? Head extends `${string}${'}' | '='}${string}`
    ? false
    : Head extends `${infer Name}${Blank}on${Blank}${string}`
      ? Name extends `${string}:${string}`
        ? false
        : AfterClosing<Inside, '{', '}'> extends infer Rest extends string
          ? [Head, Inside extends `${infer Body}${Rest}` ? Body : Inside, Rest]
          : never
      : false
  : false;

type DropFragment<Done extends string, Rest> = Rest extends `${infer Before}fragment${infer After}`
  ? FragmentAt<Before, After> extends [unknown, unknown, infer Left]
    ? [`${Done}${Before} `, Left]
    : [`${Done}${Before}fragment`, After]
  : [`${Done}${Rest & string}`, ''];

/** Here what is done is a union of fragments, each without its keyword. */
type CutFragment<Done extends string, Rest> = Rest extends `${infer Before}fragment${infer After}`
  ? FragmentAt<Before, After> extends [infer Head extends string, infer Body extends string, infer Left]
    ? [Done | `${Head}{${Body}`, Left]
    : [Done, After]
  : [Done, ''];

/** Here what is done is a union of pieces. */
type CutPiece<Done extends string, Rest> = Rest extends `${infer Piece}}${infer After}`
  ? [Done | `${Piece}}`, After]
  : [Done | (Rest & string), ''];

type Step<Pass, Done extends string, Rest> = Pass extends 'text'
  ? DropText<Done, Rest>
  : Pass extends 'directives'
    ? DropDirective<Done, Rest>
    : Pass extends 'defaults'
      ? DropDefault<Done, Rest>
      : Pass extends 'no fragments'
        ? DropFragment<Done, Rest>
        : Pass extends 'fragments'
          ? CutFragment<Done, Rest>
          : CutPiece<Done, Rest>;

type SomeSteps<Pass, Done extends string, Rest, Taken extends 0[] = []> = Rest extends ''
  ? [Done, Rest]
  : Taken['length'] extends 64
    ? [Done, Rest]
    : Step<Pass, Done, Rest> extends [infer Next extends string, infer Left]
      ? SomeSteps<Pass, Next, Left, [...Taken, 0]>
      : never;

/** The compiler stops a loop after 1,000 turns, so each turn is a loop of its own. */
type Run<Pass, Rest, Done extends string = Pass extends 'pieces' | 'fragments' ? never : ''> = Rest extends ''
  ? Done
  : SomeSteps<Pass, Done, Rest> extends [infer Next extends string, infer Left]
    ? Run<Pass, Left, Next>
    : never;

type Passes<Text, Left> = Left extends [infer Pass, ...infer Later]
  ? Run<Pass, Text> extends infer Next
    ? Passes<Next, Later>
    : never
  : Text;

export type Pieces<Sdl> = Passes<Sdl, ['text', 'no fragments', 'directives', 'defaults', 'pieces']>;

export type FragmentPieces<Sdl> = Passes<Sdl, ['text', 'fragments']>;
