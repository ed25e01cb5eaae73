import type {
  DirectiveNode,
  FieldNode,
  FragmentDefinitionNode,
  NamedValueNode,
  SelectionNode,
  SelectionSetNode,
  ValueNode,
} from '../language/ast.js';
import type { Variables } from '../operation/document.js';
import { fail, lookUp } from './faults.js';
import { holdsPlaceholder } from './nested-values.js';
import { variable } from './placeholder.js';
import { definitionsOf } from './read-sdl.js';
import { typeOfField, type Schema, type TypeName } from './schema-model.js';
import type { Selection } from './selection.js';
import { inWireForm } from './wire-value.js';

/** The fragments of SDL as selections, by name. Each is made when it is first read, so a bad one spoils no other. */
export function fragmentsOf(schema: Schema | undefined, sdl: string): Readonly<Record<string, Selection>> {
  const definitions = definitionsOf(sdl).filter((node) => node.kind === 'FragmentDefinition');
  const reader = new FragmentReader(schema, definitions);
  const fragments = {};
  for (const name of new Set(definitions.map((definition) => definition.name.value))) {
    Object.defineProperty(fragments, name, { enumerable: true, get: () => reader.read(name, 'fragments').selection });
  }
  return Object.freeze(fragments);
}

interface Fragment {
  readonly type: TypeName;
  readonly selection: Selection;
}

/** `types/sdl-fragments.ts` makes the same selections for the compiler. */
class FragmentReader {
  readonly #schema: Schema | undefined;
  readonly #definitions = new Map<string, FragmentDefinitionNode[]>();
  readonly #done = new Map<string, Fragment>();
  readonly #underWay = new Set<string>();

  constructor(schema: Schema | undefined, definitions: readonly FragmentDefinitionNode[]) {
    this.#schema = schema;
    for (const definition of definitions) {
      const name = definition.name.value;
      this.#definitions.set(name, [...(this.#definitions.get(name) ?? []), definition]);
    }
  }

  read(name: string, usedAt: string): Fragment {
    const done = this.#done.get(name);
    if (done) return done;
    const path = `fragments.${name}`;
    const [definition, another] = lookUp(this.#definitions, name, { path: `${usedAt}.${name}`, what: 'fragment' });
    if (!definition || another) fail(path, 'the SDL has two fragments of this name. Rename one.');
    if (definition.variableDefinitions) fail(path, "the builder takes no fragment's arguments. Use plain $variables.");
    if (this.#underWay.has(name)) fail(path, 'this fragment spreads itself, which would never end.');

    this.#underWay.add(name);
    try {
      const type = definition.typeCondition.name.value;
      const fragment = { type, selection: this.#readSet(type, definition.selectionSet, path) };
      this.#done.set(name, fragment);
      return fragment;
    } finally {
      this.#underWay.delete(name);
    }
  }

  #readSet(type: TypeName, { selections }: SelectionSetNode, path: string): Selection {
    const fields = new Map<string, unknown>();
    const $spread: Selection[] = [];
    for (const node of selections) {
      if (node.kind !== 'Field') {
        $spread.push(this.#readFragment(type, node, path));
        continue;
      }
      const key = (node.alias ?? node.name).value;
      const field = this.#readField(type, node, `${path}.${key}`);
      if (fields.has(key)) $spread.push({ [key]: field });
      else fields.set(key, field);
    }
    if ($spread.length > 0) fields.set('$spread', $spread);
    return Object.freeze(Object.fromEntries(fields));
  }

  #readFragment(parent: TypeName, node: Exclude<SelectionNode, FieldNode>, path: string): Selection {
    let fragment: Fragment;
    if (node.kind === 'FragmentSpread') {
      fragment = this.read(node.name.value, path);
    } else {
      const type = node.typeCondition?.name.value ?? parent;
      fragment = { type, selection: this.#readSet(type, node.selectionSet, path) };
    }
    const part = { ...fragment.selection, ...this.#readDirectives(node.directives, path) };
    return fragment.type === undefined || fragment.type === parent ? part : { $on: { [fragment.type]: part } };
  }

  #readField(parent: TypeName, node: FieldNode, path: string): Selection | true {
    const name = node.name.value;
    const type = typeOfField(this.#schema, parent, name);
    const field = {
      ...(node.alias ? { $field: name } : undefined),
      ...(node.arguments ? { $args: this.#readArguments(node.arguments, path) } : undefined),
      ...this.#readDirectives(node.directives, path),
      ...(node.selectionSet ? this.#readSet(type, node.selectionSet, path) : undefined),
    };
    return Object.keys(field).length > 0 ? Object.freeze(field) : true;
  }

  #readDirectives(nodes: readonly DirectiveNode[] | undefined, path: string): Selection {
    const entries = nodes?.map((node) => [node.name.value, this.#readArguments(node.arguments ?? [], path)] as const);
    return entries ? { $directives: Object.fromEntries(entries) } : {};
  }

  #readArguments(nodes: readonly NamedValueNode[], path: string): Variables {
    return Object.fromEntries(nodes.map(({ name, value }) => [name.value, this.#readValue(value, path)]));
  }

  /** A literal is in wire form, as far out as it holds no variable. */
  #readValue(node: ValueNode, path: string): unknown {
    const value = valueOf(node, path);
    if (!holdsPlaceholder(value, path)) return inWireForm(this.#schema, value);
    if (node.kind === 'ListValue') return node.values.map((item) => this.#readValue(item, path));
    return node.kind === 'ObjectValue' ? this.#readArguments(node.fields, path) : value;
  }
}

function valueOf(node: ValueNode, path: string): unknown {
  switch (node.kind) {
    case 'Variable':
      return variable(node.name.value);
    case 'NullValue':
      return null;
    case 'IntValue':
      // A number would lose some of these digits, and the types that take so many take them as text too.
      return Number.isSafeInteger(Number(node.value)) ? Number(node.value) : node.value;
    case 'FloatValue':
      return Number(node.value);
    case 'ListValue':
      return node.values.map((item) => valueOf(item, path));
    case 'ObjectValue':
      return Object.fromEntries(node.fields.map(({ name, value }) => [name.value, valueOf(value, path)]));
    case 'UnreadValue':
      return fail(path, `GraphQL gives no meaning to ${node.value}. Correct it in the SDL.`);
    default:
      return node.value;
  }
}
