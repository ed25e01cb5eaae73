// Seeded random GraphQL, as lists of tokens, so that it can be laid out and damaged in many ways.

// Every keyword is also a valid name.
const NAMES = `a b id _x1 Thing onSale on query mutation fragment type input schema extend implements repeatable
  trueColor nullsLast e5 __typename constructor __proto__`.split(/\s+/);
const NUMBERS = '0 -0 7 -12 1234567890123456789 1.0 -0.0 0.10 1e3 1E+3 2.5e-7 1e999'.split(' ');
const IN_STRINGS = String.raw`a é 😀 # , { \" \\ \/ \b \f \n \r \t \u0041 \u00e9 \uD83D\uDE00 \u{1F600} \u{0} u0041`
  .split(' ')
  .concat(' ', '\t', '\u2028', '\0');
const IN_BLOCKS = ['a', 'b c', ' ', '  ', '\t', '\n', '\n  ', '\r\n', '\r', '" ', '\\"""', '\\n', '#', '😀', '\u00a0'];
const LAYOUT = [' ', ' ', ' ', '\n', ',', '\t', '\r\n', '\r', '\ufeff', ' # a "comment" {\n', '#\r'];
const STRAY_TOKENS = [...'{}()[]:!@=$|&', '...', 'true', 'null', 'enum', 'union', '1', '""', '"""a"""', ...NAMES];
const STRAY_CHARACTERS = [...'"\\#.-+01eEu{}_x? \n\r\'', '"""', '\\u', '\\uD800', '\\u{110000}', '\u00a0', '\0'];

export function generator(seed: number) {
  let state = seed;
  const below = (limit: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = <Item>(items: readonly Item[]) => items[below(items.length)];
  const oneOf = (...makers) => pick(makers)();
  const maybe = (make, oneIn = 3) => (below(oneIn) ? [] : make());
  const repeat = (least, most, make) => Array.from({ length: least + below(most - least + 1) }, make);
  const separated = (mark, make) => [maybe(() => mark), make(), repeat(0, 2, () => [mark, make()])];

  const name = () => pick(NAMES);
  const fragmentName = () => pick(NAMES.filter((one) => one !== 'on'));
  const string = () =>
    oneOf(
      () => `"${repeat(0, 4, () => pick(IN_STRINGS)).join('')}"`,
      () => `"""${repeat(0, 8, () => pick(IN_BLOCKS)).join('')}"""`,
    );
  const description = () => maybe(string, 5);
  const constant = () =>
    oneOf(
      name,
      string,
      () => pick(NUMBERS),
      () => pick(['true', 'false', 'null']),
    );
  const variable = () => ['$', name()];
  const dynamic = () => oneOf(constant, constant, variable);
  const value = (leaf, depth = 2) =>
    depth && !below(3)
      ? oneOf(
          () => ['[', repeat(0, 3, () => value(leaf, depth - 1)), ']'],
          () => ['{', repeat(0, 3, () => [name(), ':', value(leaf, depth - 1)]), '}'],
        )
      : leaf();
  const args = (leaf, oneIn?) => maybe(() => ['(', repeat(1, 2, () => [name(), ':', value(leaf)]), ')'], oneIn);
  const directives = (leaf = constant, oneIn = 5) => maybe(() => repeat(1, 2, () => ['@', name(), args(leaf)]), oneIn);
  const type = () => [below(4) ? name() : ['[', type(), ']'], maybe(() => '!')];
  const typed = () => [':', type(), maybe(() => ['=', value(constant)]), directives()];
  const variables = (oneIn?) =>
    maybe(() => ['(', repeat(1, 2, () => [description(), variable(), typed()]), ')'], oneIn);

  const field = (depth) => [
    maybe(() => [name(), ':']),
    name(),
    args(dynamic),
    directives(dynamic),
    depth ? maybe(() => selectionSet(depth - 1)) : [],
  ];
  const selection = (depth) =>
    depth && !below(3)
      ? oneOf(
          () => ['...', fragmentName(), args(dynamic, 6), directives(dynamic)],
          () => ['...', maybe(() => ['on', name()], 2), directives(dynamic), selectionSet(depth - 1)],
        )
      : field(depth);
  const selectionSet = (depth = 2) => ['{', repeat(below(25) ? 1 : 0, 3, () => selection(depth)), '}'];
  const operationType = () => pick(['query', 'mutation', 'subscription']);
  const operation = () => [
    description(),
    operationType(),
    maybe(name, 2),
    variables(),
    directives(dynamic),
    selectionSet(),
  ];
  const fragment = () => [
    description(),
    'fragment',
    fragmentName(),
    variables(5),
    'on',
    name(),
    directives(dynamic),
    selectionSet(),
  ];

  const inputValue = () => [description(), name(), typed()];
  const parameters = () => maybe(() => ['(', repeat(1, 2, inputValue), ')']);
  const body = (member) => (below(6) ? ['{', repeat(1, 3, member), '}'] : []);
  const fields = () => body(() => [description(), name(), parameters(), ':', type(), directives()]);
  const interfaces = () => maybe(() => ['implements', separated('&', name)]);
  const location = () => pick(['FIELD', 'QUERY', 'OBJECT', 'ENUM_VALUE']);
  const typeSystem = () =>
    oneOf(
      () => ['schema', directives(), body(() => [operationType(), ':', name()])],
      () => ['scalar', name(), directives(constant, 2)],
      () => [pick(['type', 'interface']), name(), interfaces(), directives(), fields()],
      () => ['union', name(), directives(), maybe(() => ['=', separated('|', name)], 2)],
      () => ['enum', name(), directives(), body(() => [description(), name(), directives()])],
      () => ['input', name(), directives(), body(inputValue)],
      () => [
        'directive',
        '@',
        name(),
        parameters(),
        directives(),
        maybe(() => 'repeatable'),
        'on',
        separated('|', location),
      ],
    );
  const sdlDefinition = () => {
    if (!below(10))
      return oneOf(fragment, operation, () => ['extend', 'directive', '@', name(), directives(constant, 1)]);
    return [below(5) ? description() : 'extend', typeSystem()];
  };

  /** Tokens touch where they can, and are otherwise kept apart by anything that GraphQL ignores. */
  const layOut = (tokens: string[]) =>
    tokens.map((token) => token + (/^[^\w"]+$/.test(token) && below(2) ? '' : pick(LAYOUT))).join('');

  return {
    executable: (): string[] => repeat(1, 2, () => oneOf(operation, fragment, selectionSet)).flat(Infinity),
    sdl: (): string[] => repeat(1, 3, sdlDefinition).flat(Infinity),
    layOut,
    withTokenChanged: (tokens: string[]) =>
      layOut(tokens.toSpliced(below(tokens.length), below(3), ...maybe(() => [pick(STRAY_TOKENS)], 2))),
    withCharacterChanged: (tokens: string[]) => {
      const characters = layOut(tokens).split('');
      return characters
        .toSpliced(below(characters.length), below(2), ...maybe(() => [pick(STRAY_CHARACTERS)], 2))
        .join('');
    },
  };
}
