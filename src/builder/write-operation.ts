import { canonicalKey } from '../runtime/canonical-key.js';
import type { OperationKind, PreparedDocument, Variables } from '../operation/document.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { checkFields, checkInput, checkMembers } from './check-input.js';
import { Placeholder } from './placeholder.js';
import { readResult } from './read-result.js';
import type { Members, Types } from './read-sdl.js';
import { baseOf, fail, isA, lookUp, rootOf, typeNamed } from './schema-model.js';
import { fieldsOf, partsOf, rootFieldsOf, type Selection } from './selection.js';

/** A prepared document. For any other client, send its `text` with its `variables` and your own. */
export interface BuiltDocument<Data = unknown, Vars = never> extends PreparedDocument<Data, Vars> {
  readonly variables: Variables;
  /** What it was built from. */
  readonly selection: object;
}

const KEYS = new Map(
  '$field $args $directives $on $spread $nodes $computed $transform'.split(' ').map((key) => [key, true]),
);
const NAME = /^(?!__proto__$)[_a-z]\w*$/i;
const NAME_ADVICE = 'Use letters, digits and underscores, with no digit first, and not __proto__.';

/** Checks a selection against the schema and writes it. `bind` gives the placeholders their values now. */
export function writeOperation(
  types: Types,
  kind: OperationKind,
  selection: Selection,
  name?: string,
  bind?: Variables,
): BuiltDocument {
  const declared = new Map<string, string>();
  const placeholders: Members = new Map();
  const variables: Variables = {};
  /** The variables made so far for each argument, by its place in the response. */
  const made = new Map<string, string[]>();

  function variableFor(given: unknown, reference: string, path: string): string {
    // With a default, the argument can do without the variable.
    const type = reference.replace(/!?=$/, '');
    if (given instanceof Placeholder) {
      const { name: key } = given as Placeholder;
      const earlier = declared.get(key) ?? type;
      if (earlier.replace(/!$/, '') !== type.replace(/!$/, ''))
        fail(path, `the variable ${key} cannot be both ${earlier} and ${type}. Give one of the two another name.`);
      declared.set(key, earlier.length > type.length ? earlier : type);
      placeholders.set(key, { type: declared.get(key) as string });
      return key;
    }
    // Two fragments may select one field, and a server merges them only if they use the same variable.
    const value = checkInput(types, given, reference, path);
    const twins = made.get(path) ?? [];
    const key =
      twins.find((twin) => declared.get(twin) === type && canonicalKey([variables[twin]]) === canonicalKey([value])) ??
      `_${declared.size}`;
    made.set(path, [...twins, key]);
    declared.set(key, type);
    variables[key] = value;
    return key;
  }

  function writeArguments(members: Members | undefined, given: unknown, path: string): string {
    const bound = Object.entries(given ?? {}).map(
      ([key, value]) =>
        [key, bind && value instanceof Placeholder ? bind[(value as Placeholder).name] : value] as const,
    );
    const list = checkMembers(members, Object.fromEntries(bound), path, 'argument').map(
      ([key, value, type]) => `${key}:$${variableFor(value, type, `${path}.${key}`)}`,
    );
    return list.length ? `(${list.join()})` : '';
  }

  function writeField(parent: string, key: string, own: Selection, path: string): string {
    const { $field = key, $args, $directives = {} } = own;
    if (!NAME.test(key)) fail(path, `this key cannot be an alias. ${NAME_ADVICE}`);
    if (typeof own !== 'object')
      fail(path, `a ${typeof own} selects nothing. Write true, or an object of fields. Arguments go in $args.`);
    const { type, args } =
      $field === '__typename'
        ? { type: 'String', args: undefined }
        : lookUp(types.get(parent)?.members, $field, path, `field on ${parent}`);
    let text = (key === $field ? key : `${key}:${$field}`) + writeArguments(args, $args, `${path}.$args`);
    for (const [directive, given] of Object.entries($directives)) {
      const place = `${path}.@${directive}`;
      if (given)
        text += `@${directive}${writeArguments(lookUp(types, `@${directive}`, place, 'directive').members, given, place)}`;
    }
    return text + writeSet(baseOf(type), own, path, own);
  }

  function writeSet(type: string, own: Selection, path: string, field?: Selection): string {
    if (path.split('.').length > 100) fail(path, 'this is circular, or nested too deeply.');
    const isLeaf = /scalar|enum/.test(typeNamed(types, type, path).kind);
    const parts = partsOf(types, type, own);
    const items = fieldsOf(types, type, parts).map(([key, inner]) =>
      writeField(isLeaf ? '' : type, key, inner, `${path}.${key}`),
    );
    for (const part of parts) {
      if (part !== field && (part.$field ?? part.$args ?? part.$directives))
        fail(path, '$field, $args and $directives go on fields.');
      for (const key in part) if (key[0] === '$') lookUp(KEYS, key, `${path}.${key}`, 'key');
      for (const [condition, branch] of Object.entries(part.$on ?? {})) {
        typeNamed(types, condition, `${path}.$on`);
        const overlaps = [type, condition, ...types.keys()].some(
          (one) => isA(types, one, type) && isA(types, one, condition) && types.get(one)?.kind === 'type',
        );
        if (!overlaps) fail(`${path}.$on`, `a ${type} is never a ${condition}.`);
        items.push(`...on ${condition}${writeSet(condition, branch, path)}`);
      }
    }
    if (!isLeaf && !items.length) fail(path, `select some fields of ${type}.`);
    return isLeaf ? '' : `{${[...new Set(items)].join(' ')}}`;
  }

  if (name !== undefined && !NAME.test(name)) fail(kind, `"${name}" cannot be an operation's name. ${NAME_ADVICE}`);
  const root = rootOf(types, kind);
  const body = writeSet(root, selection, kind);
  const definitions = [...declared].map(([key, type]) => `$${key}:${type}`).join();
  const rootKeys = rootFieldsOf(types, root, selection).map(([key]) => key);
  return {
    text: kind + (name ? ` ${name}` : '') + (definitions && `(${definitions})`) + body,
    kind,
    name,
    rootFields: rootKeys.filter((key) => key !== '__typename'),
    variables,
    selection,
    encode: (given) => checkFields(types, placeholders, given, 'variables', 'variable'),
    decode: (data, given) =>
      readResult({ types, kind, variables: copyPlain({ ...given, ...bind }) }, root, selection, data),
  };
}
