import { getNamedType, isCompositeType, Kind, type DefinitionNode, type GraphQLSchema } from 'graphql';
import type { TextFile } from '../../schema/source.js';
import { operationProblems, parseOperations } from '../input/read-operations.js';
import { count } from '../terminal.js';
import { givesCredentials, UNAUTHENTICATED } from './credential-fields.js';
import { FileNames } from './file-names.js';
import type { Names } from './names.js';
import { printFragment, printOperation, type FragmentFor, type OperationPlan } from './print-operation.js';
import type { RootField } from './root-fields.js';
import { MOST_FIELDS, Selector } from './selector.js';

export const OPERATIONS_FOLDER = 'operations';
const FOLDERS = { query: 'queries', mutation: 'mutations', subscription: 'subscriptions' };

export interface OperationsRequest {
  readonly schema: GraphQLSchema;
  readonly roots: readonly RootField[];
  readonly depth: number;
  readonly names: Names;
  /** The package's files of operations so far. */
  readonly existing: readonly TextFile[];
}

/** With a blank line after it, or it would become the method's documentation. */
function depthComment(reached: number, wanted: number): string {
  const reason = reached < wanted ? ` One more would pass ${MOST_FIELDS} fields.` : '';
  return `# Yours to edit. Written to a depth of ${count(reached, 'level')} of nested objects.${reason}\n\n`;
}

/** Writes a file for each root field, and one for each fragment that those need and the package lacks. */
export function writeOperations({ schema, roots, depth, names, existing }: OperationsRequest): TextFile[] {
  const files: TextFile[] = [];
  const selector = new Selector(schema);
  const fileNames = new FileNames(existing.map(({ name }) => name));
  const oldFragments = existing.flatMap(parseOperations).filter((node) => node.kind === Kind.FRAGMENT_DEFINITION);
  const fragmentNames = new Map(
    oldFragments
      .filter(({ name, typeCondition }) => name.value.replace(/\d+$/, '') === `${typeCondition.name.value}Fields`)
      .map(({ name, typeCondition }) => [typeCondition.name.value, name.value]),
  );
  const fragments: DefinitionNode[] = [...oldFragments];

  const fragmentFor: FragmentFor = (type) => {
    const known = fragmentNames.get(type.name);
    if (known) return known;
    const name = names.fragmentFor(type.name);
    const file = { name: fileNames.next(`${OPERATIONS_FOLDER}/fragments`, name), text: printFragment(name, type) };
    fragmentNames.set(type.name, name);
    fragments.push(...parseOperations(file));
    files.push(file);
    return name;
  };

  /** The team may have added to a fragment what does not fit here, such as a variable. */
  function print(plan: OperationPlan): string {
    const text = printOperation(plan, fragmentFor);
    if (!oldFragments.length) return text;
    const problems = operationProblems(schema, [...parseOperations({ name: plan.name, text }), ...fragments]);
    return problems.length ? printOperation(plan, () => undefined) : text;
  }

  const inNamingOrder = [...roots].sort((a, b) => Number(names.isSpeltAsMethod(b)) - Number(names.isSpeltAsMethod(a)));
  for (const root of inNamingOrder) {
    const { kind, field } = root;
    const type = getNamedType(field.type);
    const chosen = isCompositeType(type) ? selector.select(type, depth) : undefined;
    const directives = givesCredentials(kind, field.name) ? [UNAUTHENTICATED] : [];
    const text = print({ root, name: names.operationFor(root), directives, selection: chosen?.selection });
    files.push({
      name: fileNames.next(`${OPERATIONS_FOLDER}/${FOLDERS[kind]}`, field.name),
      text: chosen ? depthComment(chosen.depth, depth) + text : text,
    });
  }
  return files;
}
