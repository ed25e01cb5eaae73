import type { GeneratedClass, Member } from './member.js';

/** What a module cannot declare, and the globals that the generated code or its CommonJS form needs. */
const UNAVAILABLE_NAMES =
  `arguments await break case catch class const continue debugger default delete do else enum eval
  export extends false finally for function if implements import in instanceof interface let new null package private
  protected public return static super switch this throw true try typeof var void while with yield
  Array Object __esModule exports globalThis module require undefined`.split(/\s+/);

function writeBody({ name, summary }: GeneratedClass, base: string, parts: readonly string[]): string {
  return `/** ${summary} */\nexport abstract class ${name} extends ${base} {\n${parts.join('\n\n')}\n}`;
}

function hookDeclarations({ hooks }: Member): string[] {
  return hooks.length ? [hooks.map((hook) => `  ${hook}`).join('\n\n')] : [];
}

/** A class with a field for each member. */
export function writeClass(generated: GeneratedClass): string {
  const parts = generated.members.flatMap((member) => [
    `${member.comment('  ')}  readonly ${member.name}: ${member.type} = ${member.definition('this')};`,
    ...hookDeclarations(member),
  ]);
  return writeBody(generated, generated.base, parts);
}

/** Gives names for the exports of single operations. One that is not free gets a `$`, which no GraphQL name has. */
export function exportNamer(namesInFile: Iterable<string>): (wanted: string) => string {
  const taken = new Set([...UNAVAILABLE_NAMES, ...namesInFile]);
  return (wanted) => {
    let name = wanted;
    while (taken.has(name)) name += '$';
    taken.add(name);
    return name;
  };
}

/** An export for each member, and a class that reads them on demand. A bundler drops whichever are not imported. */
export function writeLazyClass(generated: GeneratedClass, nameExport: (wanted: string) => string): string {
  const { name, base } = generated;
  if (!generated.members.length) return writeClass(generated);

  const members = generated.members.map((member) => ({ ...member, exported: nameExport(member.name) }));
  const exports = members.map(
    ({ comment, exported, type, definition }) =>
      `${comment('')}export const ${exported}: (client: ${base}) => ${type} = /* @__PURE__ */ $keel.perClient((client: ${base}) =>\n  ${definition('client')},\n);`,
  );
  const table = members.map(
    (member) => `  ${member.name === member.exported ? member.name : `${member.name}: ${member.exported}`},\n`,
  );
  const types = members.map((member) => `${member.comment('  ')}  readonly ${member.name}: ${member.type};`);
  return [
    ...exports,
    `const $${name}: typeof ${base} = /* @__PURE__ */ $keel.withLazyMembers(${base}, {\n${table.join('')}});`,
    // In an interface, because the compiler does not let an override reach a class's field through `super`.
    `export interface ${name} {\n${types.join('\n\n')}\n}`,
    writeBody(generated, `$${name}`, members.flatMap(hookDeclarations)),
  ].join('\n\n');
}
