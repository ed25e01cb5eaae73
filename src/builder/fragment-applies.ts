import type { Variables } from '../operation/document.js';
import { valueOf } from './operation-variables.js';
import { isPlaceholder } from './placeholder.js';
import { hasDirectives, ownFieldsOf, spreadsOf, type Selection } from './selection.js';
import { isTyped } from './typed.js';
import { WireValue } from './wire-value.js';

/** The value of a directive's `if`, or `undefined` if there is no such directive. */
function conditionOf(directive: Variables | boolean | undefined, variables: Variables): unknown {
  const given = typeof directive === 'object' ? directive?.if : undefined;
  const value = isTyped(given) ? given.value : given;
  if (value instanceof WireValue) return value.wire;
  return isPlaceholder(value) ? valueOf(variables, value.name) : value;
}

function hasArrived(fragment: Selection, wire: Variables): boolean {
  const certainKeys = ownFieldsOf(fragment).flatMap(({ key, selection }) => (hasDirectives(selection) ? [] : [key]));
  if (fragment.$nodes) certainKeys.push('edges');
  return (
    certainKeys.every((key) => Object.hasOwn(wire, key)) &&
    spreadsOf(fragment).every((spread) => hasDirectives(spread) || hasArrived(spread, wire))
  );
}

/** Whether an object has a fragment's fields, without which its computed fields and transform cannot run. */
export function fragmentApplies(fragment: Selection, wire: Variables, variables: Variables): boolean {
  const { include, skip, defer } = fragment.$directives ?? {};
  if (conditionOf(include, variables) === false || conditionOf(skip, variables) === true) return false;
  return !defer || hasArrived(fragment, wire);
}
