import type {
  FragmentDefinitionNode,
  FragmentSpreadNode,
  NamedValueNode,
  OperationDefinitionNode,
  ValueNode,
} from '../language/ast.js';
import type { Variables } from '../operation/document.js';
import { numberValue } from './number-literal.js';

/** The variables that a selection can see: its fragment's own, and behind those the operation's. */
export interface Scope {
  readonly operation: ReadonlyMap<string, unknown>;
  readonly fragment?: ReadonlyMap<string, FragmentVariable>;
}

interface FragmentVariable {
  readonly value: unknown;
  /** How many values of other fragments' variables went into it. */
  readonly copies: number;
}

/** Fragments that each pass on `[$x, $x]` double a value at every step, and a key has to spell all of it out. */
const COPY_LIMIT = 1000;

type LookUp = (variable: string) => unknown;

const noVariables: LookUp = () => undefined;

/** The scope at the top of an operation, or of a fragment that is used alone. */
export function operationScope(
  { variableDefinitions = [] }: OperationDefinitionNode | FragmentDefinitionNode,
  given: Variables,
): Scope {
  const operation = new Map<string, unknown>();
  for (const { variable, defaultValue } of variableDefinitions) {
    if (defaultValue) operation.set(variable.name.value, evaluate(defaultValue, noVariables));
  }
  for (const [name, value] of Object.entries(given)) if (value !== undefined) operation.set(name, value);
  return { operation };
}

/** The scope inside a fragment. A variable that it declares hides the operation's, even if it is given no value. */
export function fragmentScope(definition: FragmentDefinitionNode, spread: FragmentSpreadNode, outer: Scope): Scope {
  const passed = new Map(spread.arguments?.map(({ name, value }) => [name.value, pass(value, outer)]));
  const fragment = new Map<string, FragmentVariable>();
  for (const { variable, defaultValue } of definition.variableDefinitions ?? []) {
    const name = variable.name.value;
    const argument = passed.get(name);
    if (argument?.value === undefined) {
      fragment.set(name, { value: defaultValue ? evaluate(defaultValue, noVariables) : undefined, copies: 0 });
    } else if (argument.copies <= COPY_LIMIT) {
      fragment.set(name, argument);
    } else {
      throw new TypeError(
        `$${name} of fragment ${definition.name.value} is put together from more than ${COPY_LIMIT} other fragment arguments, which is too many to cache. Pass the value as a variable of the operation.`,
      );
    }
  }
  return { operation: outer.operation, fragment };
}

/** Arguments in the form that variables have on the wire: an enum value is its name. */
export function argumentValues(nodes: readonly NamedValueNode[] | undefined, scope: Scope): Variables {
  return evaluateFields(nodes ?? [], (name) => variableIn(scope, name));
}

function variableIn({ operation, fragment }: Scope, name: string): unknown {
  const own = fragment?.get(name);
  return own ? own.value : operation.get(name);
}

function pass(node: ValueNode, scope: Scope): FragmentVariable {
  const handedOn = node.kind === 'Variable' ? scope.fragment?.get(node.name.value) : undefined;
  if (handedOn) return handedOn;
  let copies = 0;
  const value = evaluate(node, (name) => {
    const own = scope.fragment?.get(name);
    if (own) copies += own.copies + 1;
    return variableIn(scope, name);
  });
  return { value, copies };
}

function evaluateFields(nodes: readonly NamedValueNode[], lookUp: LookUp): Variables {
  return Object.fromEntries(nodes.map(({ name, value }) => [name.value, evaluate(value, lookUp)]));
}

function evaluate(node: ValueNode, lookUp: LookUp): unknown {
  switch (node.kind) {
    case 'Variable':
      return lookUp(node.name.value);
    case 'IntValue':
    case 'FloatValue':
      return numberValue(node.value);
    case 'UnreadValue':
      // No input object has a field of this name, so the key is apart from that of every real value.
      return { $: node.value };
    case 'NullValue':
      return null;
    case 'ListValue':
      return node.values.map((item) => evaluate(item, lookUp));
    case 'ObjectValue':
      return evaluateFields(node.fields, lookUp);
    default:
      return node.value;
  }
}
