const DECLARATION = /^\s*(?:export )?(?:declare )?(const enum|const|type|enum|interface) (\w+)(?= *[=:{<])/gm;

export interface Declaration {
  readonly name: string;
  readonly isType: boolean;
  readonly isValue: boolean;
}

/** What generated code declares. A description cannot be taken for a declaration: its lines begin with `*`. */
export function declarationsIn(code: string): Declaration[] {
  return [...code.matchAll(DECLARATION)].map(([, keyword, name = '']) => ({
    name,
    isType: keyword !== 'const',
    isValue: keyword !== 'type' && keyword !== 'interface',
  }));
}

/** Every name that these import statements could bring in. */
export function importedNames(statements: readonly string[]): string[] {
  return statements.flatMap((statement) =>
    [...statement.matchAll(/^import (?:type )?(.*?)(?: from | = )/gm)].flatMap(
      ([, clause = '']) => clause.match(/[\w$]+/g) ?? [],
    ),
  );
}
