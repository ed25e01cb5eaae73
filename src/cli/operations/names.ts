import { Kind, OperationTypeNode, type DefinitionNode, type GraphQLSchema } from 'graphql';
import type { PluginConfig } from '../../codegen/config.js';
import { CLIENT, isBaseMember, methodNameOf, SUBSCRIPTION_CLIENT } from '../../codegen/method-names.js';
import { freeName, upperFirst } from './free-name.js';
import { operationsIn, type RootField } from './root-fields.js';

/** Hands out names for methods, operations and fragments, so that none clashes in the generated code. */
export class Names {
  /** The plugin's `methodNames` setting, with an entry for each method that its operation's name does not give. */
  readonly methodNames: Record<string, string> = {};
  /** The methods that could not have the name that they asked for. */
  readonly displaced: string[] = [];
  readonly #schema: GraphQLSchema;
  readonly #config: PluginConfig;
  readonly #operations = new Set<string>();
  readonly #fragments = new Set<string>();
  readonly #clientMembers = new Set<string>();
  readonly #subscriptionMembers = new Set<string>();

  /** The operations of `definitions` keep their names. One whose method would clash gets another method. */
  constructor(schema: GraphQLSchema, definitions: readonly DefinitionNode[], config: PluginConfig) {
    this.#schema = schema;
    this.#config = config;
    for (const node of definitions) if (node.kind === Kind.FRAGMENT_DEFINITION) this.#fragments.add(node.name.value);
    for (const { name, operation: kind } of operationsIn(definitions)) {
      if (name) this.#claim(kind, name.value, this.#freeMethod(kind, [methodNameOf(name.value, config)]));
    }
  }

  /** Fields that are already spelt as methods are should ask first, so that they keep their names. */
  isSpeltAsMethod({ field }: RootField): boolean {
    return this.#asMethod(field.name) === field.name;
  }

  operationFor({ kind, field }: RootField): string {
    const method = this.#freeMethod(kind, [this.#asMethod(field.name), field.name]);
    const name = freeName([upperFirst(method), `${upperFirst(method)}Field`], (candidate) => {
      const types = [upperFirst(kind), `${upperFirst(kind)}Variables`, 'Document'].map((suffix) => candidate + suffix);
      return this.#operations.has(candidate) || types.some((type) => this.#schema.getType(type));
    });
    this.#claim(kind, name, method);
    return name;
  }

  fragmentFor(typeName: string): string {
    const isTaken = (name: string): boolean =>
      this.#fragments.has(name) || Boolean(this.#schema.getType(`${name}Fragment`));
    const name = freeName([`${typeName}Fields`], isTaken);
    this.#fragments.add(name);
    return name;
  }

  #asMethod(name: string): string {
    return methodNameOf(name, { camelCaseMethods: this.#config.camelCaseMethods });
  }

  #freeMethod(kind: OperationTypeNode, wishes: readonly [string, ...string[]]): string {
    const isSubscription = kind === OperationTypeNode.SUBSCRIPTION;
    const taken = isSubscription ? this.#subscriptionMembers : this.#clientMembers;
    const isTaken = (member: string): boolean =>
      // `JSON.stringify` would call a `toJSON`, and so send a request.
      member === 'toJSON' || taken.has(member) || isBaseMember(member, isSubscription ? SUBSCRIPTION_CLIENT : CLIENT);
    const method = freeName([...wishes, wishes[0] + upperFirst(kind)], (name) => membersOf(kind, name).some(isTaken));
    if (method !== wishes[0]) this.displaced.push(method);
    return method;
  }

  #claim(kind: OperationTypeNode, operation: string, method: string): void {
    this.#operations.add(operation);
    const taken = kind === OperationTypeNode.SUBSCRIPTION ? this.#subscriptionMembers : this.#clientMembers;
    for (const member of membersOf(kind, method)) taken.add(member);
    if (methodNameOf(operation, this.#config) !== method) this.methodNames[operation] = method;
  }
}

function membersOf(kind: OperationTypeNode, method: string): string[] {
  return kind === OperationTypeNode.SUBSCRIPTION ? [method, `resume${upperFirst(method)}`] : [method];
}
