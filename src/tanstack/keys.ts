import { definitionOf, type UntypedMethod } from '../client/method-definition.js';
import { toWireVariables } from '../operation/variables.js';
import { canonicalKey } from '../runtime/canonical-key.js';
import { originalOf } from '../runtime/original.js';
import { sideTable } from '../runtime/side-table.js';
import type { KeyedCallOptions } from './call-options.js';

const randomNames = /* @__PURE__ */ sideTable<object, string>('randomKeyNames');
const methodNames = /* @__PURE__ */ sideTable<object, string>('methodKeyNames');

/** Not a count: stored or dehydrated data would be taken for that of whatever has the same number elsewhere. */
function randomNameOf(owner: object): string {
  const name = randomNames.get(owner) ?? `unnamed-${Math.random().toString(36).slice(2)}`;
  randomNames.set(owner, name);
  return name;
}

/** It goes by descriptors, so that no getter of the SDK runs. */
function memberNameOf(method: UntypedMethod): string | undefined {
  const members = Object.getOwnPropertyDescriptors(originalOf(definitionOf(method).client));
  const isThisMethod = (value: unknown): boolean =>
    typeof value === 'function' && (value as UntypedMethod).raw === method.raw;
  return Object.keys(members).find((name) => isThisMethod(members[name]?.value));
}

/** Two methods can make different results of one document, so the document alone does not name a result. */
function nameOutsideClient(method: UntypedMethod): string {
  const { document } = method;
  const { converter, rootField } = definitionOf(method);
  const reshapers = [converter, document.decode ? document : undefined].filter((reshaper) => reshaper !== undefined);
  return [document.name ?? document.kind, rootField, ...reshapers.map(randomNameOf)].filter(Boolean).join('.');
}

/** The client and the method, with which every key begins. */
export function methodKey(method: UntypedMethod, { keyName }: KeyedCallOptions): string[] {
  const { client, defaults } = definitionOf(method);
  const methodName = methodNames.get(method.raw) ?? memberNameOf(method) ?? nameOutsideClient(method);
  methodNames.set(method.raw, methodName);
  return [defaults.queryKeyPrefix ?? randomNameOf(client), keyName ?? methodName];
}

interface KeySource {
  readonly variables: unknown;
  readonly options: KeyedCallOptions;
  /** Whatever else the data's shape depends on. */
  readonly details?: object;
}

/** Plain JSON, from the general to the particular, so that each beginning of it is a useful filter. */
export function queryKeyOf(method: UntypedMethod, { variables, options, details }: KeySource): unknown[] {
  const { document } = method;
  const { authenticated = definitionOf(method).defaults.authenticated } = options;
  const key = [
    ...methodKey(method, options),
    toWireVariables(document, variables).variables,
    { document: document.hash ?? document.text, operation: document.name, authenticated, ...details },
  ];
  return JSON.parse(canonicalKey(key)) as unknown[];
}
