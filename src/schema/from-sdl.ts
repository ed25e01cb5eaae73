import {
  buildASTSchema,
  GraphQLError,
  Kind,
  parse,
  Source,
  valueFromAST,
  visit,
  print,
  typeFromAST,
  isInputType,
  type DefinitionNode,
  type DocumentNode,
  type GraphQLSchema,
} from 'graphql';
// Not among the package's main exports, but the only way to these errors with their places.
import { validateSDL } from 'graphql/validation/validate.js';
import { SchemaError, toProblem } from './schema-error.js';
import { schemaProblems } from './schema-problems.js';
import type { TextFile } from './source.js';

function failOn(errors: readonly GraphQLError[]): void {
  if (errors.length) throw new SchemaError(errors.map(toProblem));
}

function parseFile({ name, text }: TextFile): readonly DefinitionNode[] {
  // One of several files may well be empty, or hold only comments.
  if (!text.replace(/#.*/g, '').trim()) return [];
  try {
    return parse(new Source(text, name)).definitions;
  } catch (error) {
    if (error instanceof RangeError)
      throw new SchemaError([{ file: name, message: 'This is nested too deeply to read.' }]);
    throw new SchemaError([toProblem(error as GraphQLError)]);
  }
}

/** graphql-js 16 passes over a default or a directive's argument of the wrong type in silence. */
function wrongValues(schema: GraphQLSchema, document: DocumentNode): GraphQLError[] {
  const errors: GraphQLError[] = [];
  visit(document, {
    InputValueDefinition({ name, type, defaultValue }) {
      const expected = typeFromAST(schema, type);
      if (defaultValue && isInputType(expected) && valueFromAST(defaultValue, expected) === undefined) {
        errors.push(
          new GraphQLError(`The default of "${name.value}" is not a valid ${print(type)}.`, { nodes: defaultValue }),
        );
      }
    },
    Directive({ name, arguments: given = [] }) {
      for (const { name: argument, value } of given) {
        const expected = schema
          .getDirective(name.value)
          ?.args.find((candidate) => candidate.name === argument.value)?.type;
        if (expected && valueFromAST(value, expected) === undefined) {
          errors.push(
            new GraphQLError(`"${argument.value}" of "@${name.value}" is not a valid ${String(expected)}.`, {
              nodes: value,
            }),
          );
        }
      }
    },
  });
  return errors;
}

export function schemaFromSdl(files: readonly TextFile[], lenient: boolean): GraphQLSchema {
  const document: DocumentNode = { kind: Kind.DOCUMENT, definitions: files.flatMap(parseFile) };
  if (!document.definitions.length) throw new SchemaError([{ file: files[0]?.name, message: 'The schema is empty.' }]);
  failOn(
    document.definitions
      .filter(({ kind }) => kind === Kind.OPERATION_DEFINITION || kind === Kind.FRAGMENT_DEFINITION)
      .map((nodes) => new GraphQLError('An operation or a fragment has no place in a schema.', { nodes })),
  );
  failOn(validateSDL(document).filter(({ message }) => !(lenient && message.startsWith('Unknown directive'))));

  let schema: GraphQLSchema;
  try {
    schema = buildASTSchema(document, { assumeValidSDL: true });
  } catch (error) {
    throw new SchemaError([toProblem(error as GraphQLError)]);
  }
  // A set of types with no root is worth describing too.
  failOn(schemaProblems(schema).filter(({ message }) => message !== 'Query root type must be provided.'));
  failOn(wrongValues(schema, document));
  return schema;
}
