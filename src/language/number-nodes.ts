import type { ValueNode } from './ast.js';

const INTEGER = /^-?(?:0|[1-9]\d*)$/;
const FLOAT = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
/** Up to the next minus sign that is not an exponent's. */
const UP_TO_NEXT_NUMBER = /-?[^-eE]+(?:[eE]-?[^-]*)?/g;

export function numberNode(literal: string): ValueNode {
  if (INTEGER.test(literal)) return { kind: 'IntValue', value: literal };
  return { kind: FLOAT.test(literal) ? 'FloatValue' : 'UnreadValue', value: literal };
}

/** A negative number needs no space before it, so in a list the one token `1-2` is two values. */
export function numberNodesInList(literal: string): ValueNode[] {
  const parts = literal.match(UP_TO_NEXT_NUMBER) ?? [];
  const areAllNumbers = parts.join('') === literal && parts.every((part) => FLOAT.test(part));
  return areAllNumbers ? parts.map(numberNode) : [numberNode(literal)];
}
