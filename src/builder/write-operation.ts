import type { OperationKind, PreparedDocument, Variables } from '../operation/document.js';
import { copyPlain } from '../runtime/copy-plain.js';
import { ArgumentWriter } from './argument-writer.js';
import { inParentheses } from './directive-writer.js';
import { fail } from './faults.js';
import { checkName } from './names.js';
import { OperationVariables } from './operation-variables.js';
import { readResult } from './read-result.js';
import { rootOf, type Schema } from './schema-model.js';
import { SelectionWriter } from './selection-writer.js';
import { rootFieldsOf, type Selection } from './selection.js';

/** An operation that a builder has made. It goes wherever a document does: `request`, `makeQuery`, hooks and caches. */
export interface BuiltDocument<Data = unknown, Vars = never> extends PreparedDocument<Data, Vars> {
  /** The values of its `$args`. Another client has to send them with `text`, beside the call's own variables. */
  readonly variables: Variables;
  /** The selection that it was built from, which another can take in with `$spread`. */
  readonly selection: object;
}

export interface OperationPlan {
  readonly kind: OperationKind;
  readonly selection: Selection | undefined;
  readonly name?: string;
  /** Gives the placeholders their values now, so that the operation takes no variables. */
  readonly placeholderValues?: Variables;
}

/** Checks a selection, against the schema if there is one, and writes it as an operation. */
export function writeOperation(
  schema: Schema | undefined,
  { kind, selection = {}, name, placeholderValues }: OperationPlan,
): BuiltDocument {
  if (name != null) checkName(name, kind, `"${name}" cannot be an operation's name.`);
  if (typeof selection === 'string') {
    fail(kind, 'the builder takes an object of fields, not GraphQL text. Text can go to the client as it is.');
  }
  const root = rootOf(schema, kind);
  const variables = new OperationVariables(schema);
  const writer = new SelectionWriter(schema, new ArgumentWriter(schema, variables, placeholderValues));
  const body = writer.writeRoot(root, selection, kind);
  const head = name ? `${kind} ${name}` : kind;
  const rootKeys = rootFieldsOf({ schema, type: root }, selection).map(({ key }) => key);

  return {
    text: head + inParentheses(variables.definitions()) + body,
    kind,
    name,
    rootFields: rootKeys.filter((key) => key !== '__typename'),
    variables: variables.values,
    selection,
    encode: (given) => variables.encode(given),
    decode: (data, given) => {
      const run = { schema, kind, variables: copyPlain({ ...given, ...placeholderValues }) };
      return readResult(run, selection, data);
    },
  };
}
