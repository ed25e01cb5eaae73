import {
  Kind,
  print,
  type DocumentNode,
  type FragmentDefinitionNode,
  type OperationDefinitionNode,
  visit,
} from 'graphql';
import { compareText } from './config.js';

/** One source of operations, as GraphQL Codegen hands it over. */
export interface DocumentFile {
  readonly document?: { readonly kind: string; readonly definitions: readonly unknown[] };
  readonly location?: string;
  /** An `external` file lends its fragments, but its operations belong to another output. */
  readonly type?: string;
}

export type NamedOperation = OperationDefinitionNode & { readonly name: { readonly value: string } };

/** Both sorted by name, so that the order of files and of definitions makes no difference. */
export interface Definitions {
  readonly operations: readonly NamedOperation[];
  readonly fragments: ReadonlyMap<string, FragmentDefinitionNode>;
}

export function collectDefinitions(files: readonly DocumentFile[]): Definitions {
  const found = new Map<string, { node: NamedOperation | FragmentDefinitionNode; where: string }>();
  for (const { document, location: where = 'a document', type } of files) {
    for (const node of (document as DocumentNode | undefined)?.definitions ?? []) {
      const isOperation = node.kind === Kind.OPERATION_DEFINITION;
      const isOwnOperation = isOperation && type !== 'external';
      if (!isOwnOperation && node.kind !== Kind.FRAGMENT_DEFINITION) continue;
      if (isOperation && !node.name) {
        throw new Error(`${where} has an anonymous ${node.operation}. Name it: the name becomes the method's.`);
      }
      const named = node as NamedOperation | FragmentDefinitionNode;
      const key = `${isOperation ? 'operation' : 'fragment'} ${named.name.value}`;
      const earlier = found.get(key);
      // One definition can arrive twice, through an import or overlapping patterns.
      if (earlier && print(earlier.node) !== print(named)) {
        throw new Error(`The ${key} is defined twice, in ${earlier.where} and in ${where}. Rename one.`);
      }
      found.set(key, earlier ?? { node: named, where });
    }
  }

  const sorted = [...found].sort(([a], [b]) => compareText(a, b)).map(([, { node }]) => node);
  return {
    operations: sorted.filter((node) => node.kind === Kind.OPERATION_DEFINITION),
    fragments: new Map(
      sorted.filter((node) => node.kind === Kind.FRAGMENT_DEFINITION).map((node) => [node.name.value, node]),
    ),
  };
}

/** An operation with the fragments that it needs, directly or through others. */
export function withFragments(operation: OperationDefinitionNode, fragments: Definitions['fragments']): DocumentNode {
  const needed = new Set<OperationDefinitionNode | FragmentDefinitionNode>([operation]);
  for (const definition of needed) {
    visit(definition, {
      FragmentSpread({ name }) {
        const fragment = fragments.get(name.value);
        if (fragment) needed.add(fragment);
      },
    });
  }
  return { kind: Kind.DOCUMENT, definitions: [...needed] };
}
