import {
  buildASTSchema,
  GraphQLError,
  isExecutableDefinitionNode,
  Kind,
  parse,
  Source,
  type DefinitionNode,
  type DocumentNode,
  type GraphQLSchema,
} from 'graphql';
// Not among the package's main exports, but the only way to these errors with their places.
import { validateSDL } from 'graphql/validation/validate.js';
import { readToken } from '../language/lexer.js';
import { failOn, SchemaError, toProblem } from './schema-error.js';
import { schemaProblems } from './schema-problems.js';
import type { TextFile } from './source.js';
import { wrongValues } from './wrong-values.js';

interface SdlOptions {
  /** Accepts directives that are not declared. */
  readonly lenient: boolean;
}

export function schemaFromSdl(files: readonly TextFile[], options: SdlOptions): GraphQLSchema {
  const document: DocumentNode = { kind: Kind.DOCUMENT, definitions: parseFiles(files) };
  if (!document.definitions.length) throw new SchemaError([{ file: files[0]?.name, message: 'The schema is empty.' }]);
  const schema = buildFromDocument(document, options);
  // A set of types with no root is worth describing too.
  failOn(schemaProblems(schema).filter(({ message }) => message !== 'Query root type must be provided.'));
  failOn(wrongValues(schema, document));
  return schema;
}

/** With graphql-js's parser and not ours, because its validation points at places through its own nodes. */
export function parseFiles(files: readonly TextFile[]): DefinitionNode[] {
  const definitions = files.flatMap(parseFile);
  failOn(
    definitions
      .filter(isExecutableDefinitionNode)
      .map((nodes) => new GraphQLError('An operation or a fragment has no place in a schema.', { nodes })),
  );
  return definitions;
}

function parseFile({ name, text }: TextFile): readonly DefinitionNode[] {
  // One of several files may well be empty, or hold only comments.
  if (readToken(text, 0).kind === 'end') return [];
  try {
    return parse(new Source(text, name)).definitions;
  } catch (error) {
    if (error instanceof GraphQLError) throw new SchemaError([toProblem(error)]);
    if (error instanceof RangeError) {
      throw new SchemaError([{ file: name, message: 'This is nested too deeply to read.' }]);
    }
    throw error;
  }
}

/** Checks that each name is defined, and only once, and builds a schema that has yet to be validated. */
export function buildFromDocument(document: DocumentNode, { lenient }: SdlOptions): GraphQLSchema {
  failOn(validateSDL(document).filter(({ message }) => !(lenient && message.startsWith('Unknown directive'))));
  try {
    return buildASTSchema(document, { assumeValidSDL: true });
  } catch (error) {
    // It throws a GraphQLError, or a plain Error, which lacks only the place.
    throw new SchemaError([toProblem(error as GraphQLError)]);
  }
}
