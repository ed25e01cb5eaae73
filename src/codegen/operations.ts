import { createHash } from 'node:crypto';
import {
  GraphQLSchema,
  Kind,
  KnownDirectivesRule,
  KnownFragmentNamesRule,
  NoUnusedVariablesRule,
  print,
  stripIgnoredCharacters,
  validate,
  visit,
  type DocumentNode,
  type ValidationRule,
} from 'graphql';
import type { PreparedDocument } from '../operation/document.js';
import { prepareDocument } from '../operation/prepare-document.js';
import { addIdentity } from './add-identity.js';
import type { PluginConfig } from './config.js';
import { withIncrementalDirectives } from './deferred-fields.js';
import {
  collectDefinitions,
  withFragments,
  type Definitions,
  type DocumentFile,
  type NamedOperation,
} from './definitions.js';
import { checkMethodNamesSetting, methodNameOf } from './method-names.js';
import { passedOptions } from './passed-options.js';

export interface GeneratedOperation {
  readonly name: string;
  /** The name of the member that it becomes. */
  readonly method: string;
  /** As it is sent, apart from descriptions. */
  readonly node: NamedOperation;
  readonly prepared: PreparedDocument & { readonly hash: string };
  readonly authenticated?: boolean | 'optional';
}

export interface Operations {
  readonly list: readonly GeneratedOperation[];
  readonly fragments: Definitions['fragments'];
}

/** The rules that servers apply and GraphQL Codegen's own validation leaves out, unless the config skips them. */
function rulesFor(config: PluginConfig): ValidationRule[] {
  const skip = config.skipDocumentsValidation ?? false;
  const { skipValidationAgainstSchema, ignoreRules = [] } =
    typeof skip === 'boolean' ? { skipValidationAgainstSchema: skip } : skip;
  const ignored = [ignoreRules].flat();
  const skippable = [KnownDirectivesRule, NoUnusedVariablesRule].filter(
    (rule) => !skipValidationAgainstSchema && !ignored.some((start) => rule.name.startsWith(start)),
  );
  // A document cannot be written without its fragments.
  return [KnownFragmentNamesRule, ...skippable];
}

function authenticatedByConfig(
  { authenticated }: PluginConfig,
  names: string[],
): (name: string) => GeneratedOperation['authenticated'] {
  const holdsForAll = authenticated === undefined || authenticated === 'optional' || typeof authenticated === 'boolean';
  if (holdsForAll) return () => authenticated;
  const listed: unknown = Array.isArray(authenticated) ? authenticated : authenticated.except;
  if (!Array.isArray(listed)) {
    throw new TypeError(
      "The plugin's authenticated setting has a form that it does not know. Write true, false, 'optional', a list of operation names, or { except: [...] }.",
    );
  }
  // A misspelt name would send a token where none belongs, or none where one does.
  for (const name of listed as string[]) {
    if (!names.includes(name)) {
      throw new TypeError(
        `The plugin's authenticated setting lists ${name}, but no operation has that name. Spell it as its document does, or take it out.`,
      );
    }
  }
  const listsExceptions = !Array.isArray(authenticated);
  return (name) => (listsExceptions ? !listed.includes(name) : listed.includes(name));
}

function authenticatedByDirective(
  { directives, name }: NamedOperation,
  directiveName: string,
): GeneratedOperation['authenticated'] {
  const directive = directives?.find((node) => node.name.value === directiveName);
  if (!directive) return undefined;
  const [argument, extra] = directive.arguments ?? [];
  if (!argument) return true;
  const { value } = argument;
  if (extra || !['if', 'optional'].includes(argument.name.value) || value.kind !== Kind.BOOLEAN) {
    throw new TypeError(
      `@${directiveName} on ${name.value} has arguments that the plugin cannot read. Write it bare, or with (if: true), (if: false) or (optional: true).`,
    );
  }
  if (argument.name.value === 'if') return value.value;
  return value.value ? 'optional' : true;
}

/** `@unmask` changes only the types, and no server knows it. */
function withoutTypeDirectives(document: DocumentNode, config: PluginConfig): DocumentNode {
  if (!passedOptions(config).customDirectives?.apolloUnmask) return document;
  return visit(document, { Directive: ({ name }) => (name.value === 'unmask' ? null : undefined) });
}

/** A preset, such as near-operation-file, hands over the fragments of other outputs in the config. */
function lentFragments(config: PluginConfig): DocumentFile {
  const definitions = passedOptions(config).externalFragments?.map(({ node }) => node) ?? [];
  return { document: { kind: Kind.DOCUMENT, definitions }, location: 'externalFragments' };
}

function prepare(document: DocumentNode): GeneratedOperation['prepared'] {
  // Few servers accept descriptions in an operation yet.
  const bare = visit(document, {
    leave: (part) => ('description' in part && part.description ? { ...part, description: undefined } : undefined),
  });
  const text = stripIgnoredCharacters(print(bare));
  return { ...prepareDocument(text), hash: createHash('sha256').update(text).digest('hex') };
}

/** Every operation as it will be sent. The SDK and the manifest both start here, so their hashes agree. */
export function readOperations(
  served: GraphQLSchema,
  files: readonly DocumentFile[],
  config: PluginConfig,
): Operations {
  const { authenticatedDirective = 'authenticated', addIdentity: identity } = config;
  // The schema is the server's business. GitHub's, for one, breaks a rule that graphql-js 17 added.
  const schema = new GraphQLSchema({
    ...served.toConfig(),
    directives: withIncrementalDirectives(served),
    assumeValid: true,
  });
  const collected = collectDefinitions([...files, lentFragments(config)]);
  const { operations, fragments } = identity
    ? addIdentity(schema, collected, identity === true ? ['id'] : identity)
    : collected;
  const names = operations.map(({ name }) => name.value);
  const byConfig = authenticatedByConfig(config, names);
  checkMethodNamesSetting(config, names);
  const rules = rulesFor(config);

  const list = operations.map((written): GeneratedOperation => {
    const name = written.name.value;
    const node = {
      ...written,
      directives: written.directives?.filter((directive) => directive.name.value !== authenticatedDirective),
    };
    const document = withoutTypeDirectives(withFragments(node, fragments), config);
    const authenticated = authenticatedByDirective(written, authenticatedDirective) ?? byConfig(name);
    const [error] = validate(schema, document, rules);
    if (error) throw new Error(`The ${node.operation} ${name} would be refused by the server: ${error.message}`);
    return {
      name,
      method: methodNameOf(name, config),
      node,
      authenticated,
      prepared: prepare(document),
    };
  });
  return { list, fragments };
}
