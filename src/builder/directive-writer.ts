import type { Variables } from '../operation/document.js';
import type { ArgumentWriter } from './argument-writer.js';
import { fail, failAsUnknown } from './faults.js';
import { checkName } from './names.js';
import type { Members, TypeInfo } from './read-sdl.js';
import { findType, type Schema } from './schema-model.js';
import type { Selection } from './selection.js';
import { isTyped } from './typed.js';
import { WireValue } from './wire-value.js';

type Target = 'field' | 'fragment';

interface Directive extends Partial<Pick<TypeInfo, 'goesOnFragments'>> {
  /** Absent if they are not known. */
  readonly members?: Members;
}

/** A server that has `@defer` and `@stream` often adds them to its schema only as it starts. */
const STANDARD = new Map<string, { targets: Target[]; args: Record<string, string> }>([
  ['include', { targets: ['field', 'fragment'], args: { if: 'Boolean!' } }],
  ['skip', { targets: ['field', 'fragment'], args: { if: 'Boolean!' } }],
  ['defer', { targets: ['fragment'], args: { if: 'Boolean!=', label: 'String' } }],
  ['stream', { targets: ['field'], args: { if: 'Boolean!=', label: 'String', initialCount: 'Int!=' } }],
]);

/** Checks `$directives`, and writes them as GraphQL. */
export class DirectiveWriter {
  readonly #schema: Schema | undefined;
  readonly #arguments: ArgumentWriter;

  constructor(schema: Schema | undefined, argumentWriter: ArgumentWriter) {
    this.#schema = schema;
    this.#arguments = argumentWriter;
  }

  write(directives: Selection['$directives'], target: Target, ownerPath: string): string {
    let text = '';
    for (const [name, given] of Object.entries(directives ?? {})) {
      if (!given) continue;
      const path = `${ownerPath}.@${name}`;
      const { members } = this.#definitionOf(name, target, path);
      const [label, others] = takeLabel(name, given === true ? {} : given, path);
      const written = [...label, ...this.#arguments.write(others, { members, path, what: 'argument' })];
      text += `@${name}${inParentheses(written)}`;
    }
    return text;
  }

  #definitionOf(name: string, target: Target, path: string): Directive {
    const declared = findType(this.#schema, `@${name}`);
    const standard = STANDARD.get(name);
    const isDeclaredForTarget = declared !== undefined && (target === 'field' || declared.goesOnFragments === true);
    if (isDeclaredForTarget) return declared;
    if (standard?.targets.includes(target)) {
      return declared ?? { members: new Map(Object.entries(standard.args).map(([key, type]) => [key, { type }])) };
    }
    if (declared !== undefined || standard !== undefined) {
      const advice =
        target === 'field'
          ? 'Put it on a part of a $spread, or on a branch of an $on.'
          : 'Unless they are declared on INLINE_FRAGMENT, directives go on fields.';
      fail(path, `this cannot go on a ${target}. ${advice}`);
    }
    if (this.#schema) {
      const known = [...this.#schema.types.keys(), ...Array.from(STANDARD.keys(), (key) => `@${key}`)];
      failAsUnknown(`@${name}`, known, { path, what: 'directive' });
    }
    checkName(name, path, 'this cannot be the name of a directive.');
    return {};
  }
}

export function inParentheses(written: string[]): string {
  return written.length > 0 ? `(${written.join(',')})` : '';
}

/** The one value that is written into the text, since GraphQL refuses a variable for it. */
function takeLabel(directive: string, given: Variables, path: string): [written: string[], others: Variables] {
  const { label: givenLabel, ...others } = given;
  if (directive !== 'defer' && directive !== 'stream') return [[], given];
  const untyped = isTyped(givenLabel) ? givenLabel.value : givenLabel;
  const label = untyped instanceof WireValue ? untyped.wire : untyped;
  if (label === undefined || label === null) return [[], others];
  if (typeof label !== 'string') fail(`${path}.label`, 'GraphQL takes only a fixed label. Give it as a string.');
  return [[`label:${JSON.stringify(label)}`], others];
}
