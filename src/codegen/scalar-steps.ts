import {
  getNamedType,
  isInputObjectType,
  isInterfaceType,
  isListType,
  isNonNullType,
  isObjectType,
  Kind,
  typeFromAST,
  type GraphQLInputObjectType,
  type GraphQLNamedType,
  type GraphQLSchema,
  type GraphQLType,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import type { Codec } from './config.js';
import type { Definitions } from './definitions.js';

const STEP = 'type $Step = (value: unknown) => unknown;';

const EACH = `function $each(step: $Step): $Step {
  // A single value may stand for a list in variables.
  return (list) => (Array.isArray(list) ? list.map((item: unknown) => (item == null ? item : step(item))) : step(list));
}`;

const FIELDS = `function $fields(...steps: [key: string, step: $Step][]): (object: unknown) => { [key: string]: unknown } {
  return (object) => {
    const copy = { ...(object as { [key: string]: unknown }) };
    for (const [key, step] of steps) {
      if (Object.prototype.hasOwnProperty.call(copy, key) && copy[key] != null) copy[key] = step(copy[key]);
    }
    return copy;
  };
}`;

type Entry = [key: string, step: string | undefined];

/** Writes the expressions that convert custom scalars, and remembers which declarations they need. */
export class ScalarSteps {
  /** By name. Each is a hoisted function, so recursive inputs can refer to one another in any order. */
  readonly declarations = new Map<string, string>();
  readonly #schema: GraphQLSchema;
  readonly #codecs: ReadonlyMap<string, Codec>;
  readonly #fragments: Definitions['fragments'];

  constructor(schema: GraphQLSchema, codecs: ReadonlyMap<string, Codec>, fragments: Definitions['fragments']) {
    this.#schema = schema;
    this.#codecs = codecs;
    this.#fragments = fragments;
  }

  /** Absent if no result of the operation holds a scalar with a codec. */
  decode({ operation, selectionSet }: OperationDefinitionNode): string | undefined {
    return this.#codecs.size
      ? this.#selection([[this.#schema.getRootType(operation) ?? undefined, selectionSet]])
      : undefined;
  }

  /** Absent if no variable of the operation can hold a scalar with a codec. */
  encode({ variableDefinitions = [] }: OperationDefinitionNode): string | undefined {
    return this.#fields(
      variableDefinitions.map(({ variable, type }) => [
        variable.name.value,
        this.#input(typeFromAST(this.#schema, type) as GraphQLType),
      ]),
    );
  }

  /** One response key has one shape whichever fragment selects it, so the object's type need not be known. */
  #selection(sets: [parent: GraphQLNamedType | undefined, set: SelectionSetNode][]): string | undefined {
    const keys = new Map<string, { type: GraphQLType; sets: typeof sets }>();
    const spread = new Set<string>();
    const collect = (parent: GraphQLNamedType | undefined, { selections }: SelectionSetNode): void => {
      for (const node of selections) {
        if (node.kind === Kind.FIELD) {
          const type =
            isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[node.name.value]?.type : undefined;
          if (!type) continue;
          const key = (node.alias ?? node.name).value;
          const entry = keys.get(key) ?? { type, sets: [] };
          keys.set(key, entry);
          if (node.selectionSet) entry.sets.push([getNamedType(type), node.selectionSet]);
        } else if (node.kind === Kind.INLINE_FRAGMENT || !spread.has(node.name.value)) {
          if (node.kind === Kind.FRAGMENT_SPREAD) spread.add(node.name.value);
          const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : this.#fragments.get(node.name.value);
          const condition = fragment?.typeCondition?.name.value;
          if (fragment) {
            collect(condition ? (this.#schema.getType(condition) ?? undefined) : parent, fragment.selectionSet);
          }
        }
      }
    };
    for (const [parent, set] of sets) collect(parent, set);

    return this.#fields(
      [...keys].map(([key, { type, sets: inner }]) => [
        key,
        this.#throughLists(type, inner.length ? this.#selection(inner) : this.#leaf(type, 'decode')),
      ]),
    );
  }

  #input(type: GraphQLType): string | undefined {
    const named = getNamedType(type);
    if (!isInputObjectType(named)) return this.#throughLists(type, this.#leaf(type, 'encode'));
    if (!this.#reachesCodec(named)) return undefined;

    const name = `$encode${named.name}`;
    if (!this.declarations.has(name)) {
      this.declarations.set(name, '');
      const step = this.#fields(Object.values(named.getFields()).map((field) => [field.name, this.#input(field.type)]));
      this.declarations.set(name, `function ${name}(value: unknown): unknown {\n  return ${step as string}(value);\n}`);
    }
    return this.#throughLists(type, name);
  }

  #reachesCodec(start: GraphQLInputObjectType): boolean {
    const reached = new Set<GraphQLNamedType>([start]);
    for (const type of reached) {
      if (this.#codecs.has(type.name)) return true;
      if (isInputObjectType(type)) {
        for (const field of Object.values(type.getFields())) reached.add(getNamedType(field.type));
      }
    }
    return false;
  }

  #leaf(type: GraphQLType, direction: 'encode' | 'decode'): string | undefined {
    const scalar = getNamedType(type).name;
    if (!this.#codecs.has(scalar)) return undefined;
    const name = `$${direction}${scalar}`;
    this.declarations.set(
      name,
      `function ${name}(value: unknown): unknown {\n  return $codec${scalar}.${direction}(value as never);\n}`,
    );
    return name;
  }

  /** By the type's depth and not the value's, because a scalar's own wire form may be an array. */
  #throughLists(type: GraphQLType, step: string | undefined): string | undefined {
    if (step && isNonNullType(type)) return this.#throughLists(type.ofType, step);
    if (!step || !isListType(type)) return step;
    this.declarations.set('$each', EACH);
    return `/* @__PURE__ */ $each(${this.#throughLists(type.ofType, step) as string})`;
  }

  #fields(entries: Entry[]): string | undefined {
    const steps = entries.flatMap(([key, step]) => (step ? `[${JSON.stringify(key)}, ${step}]` : []));
    if (!steps.length) return undefined;
    this.declarations.set('$Step', STEP).set('$fields', FIELDS);
    return `/* @__PURE__ */ $fields(${steps.join(', ')})`;
  }
}
