import type { OperationKind, PreparedDocument, Variables } from '../operation/document.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { checkFields } from './check-input.js';
import { fail } from './faults.js';
import { OperationVariables } from './operation-variables.js';
import { readResult } from './read-result.js';
import type { Types } from './read-sdl.js';
import { rootOf } from './schema-model.js';
import { isUsableName, NAME_ADVICE, SelectionWriter } from './selection-writer.js';
import { rootFieldsOf, type Selection } from './selection.js';

/** A prepared document. For any other client, send its `text` with its `variables` and your own. */
export interface BuiltDocument<Data = unknown, Vars = never> extends PreparedDocument<Data, Vars> {
  readonly variables: Variables;
  /** What it was built from. */
  readonly selection: object;
}

export interface OperationPlan {
  readonly kind: OperationKind;
  readonly selection: Selection;
  readonly name?: string;
  /** Gives the placeholders their values now, so that the operation takes no variables. */
  readonly placeholderValues?: Variables;
}

/** Checks a selection against the schema, and writes it as an operation. */
export function writeOperation(
  types: Types,
  { kind, selection, name, placeholderValues }: OperationPlan,
): BuiltDocument {
  if (name !== undefined && !isUsableName(name)) fail(kind, `"${name}" cannot be an operation's name. ${NAME_ADVICE}`);
  if (typeof selection === 'string') {
    fail(kind, 'the builder takes an object of fields, not GraphQL text. Text can go to the client as it is.');
  }
  const root = rootOf(types, kind);
  const variables = new OperationVariables(types);
  const body = new SelectionWriter(types, variables, placeholderValues).writeSet(root, selection, kind);
  const head = name ? `${kind} ${name}` : kind;
  const definitions = variables.definitions();
  const definitionList = definitions.length > 0 ? `(${definitions.join(',')})` : '';
  const rootKeys = rootFieldsOf(types, root, selection).map(({ key }) => key);

  return {
    text: head + definitionList + body,
    kind,
    name,
    rootFields: rootKeys.filter((key) => key !== '__typename'),
    variables: variables.values,
    selection,
    encode: (given) =>
      checkFields(types, given, { members: variables.placeholders, path: 'variables', what: 'variable' }),
    decode: (data, given) => {
      const run = { types, kind, variables: copyPlain({ ...given, ...placeholderValues }) };
      return readResult(run, selection, data);
    },
  };
}
