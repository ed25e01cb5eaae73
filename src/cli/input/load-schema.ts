import { GraphQLSchema, Kind, type DefinitionNode } from 'graphql';
import { beginsLikeJson } from '../../schema/from-introspection.js';
import { buildFromDocument, parseFiles } from '../../schema/from-sdl.js';
import { failOn } from '../../schema/schema-error.js';
import { schemaProblems } from '../../schema/schema-problems.js';
import type { TextFile } from '../../schema/source.js';
import { CommandError } from '../command-error.js';
import { writeLine, type Terminal } from '../terminal.js';
import { downloadSchema, isUrl, publicUrl } from './download-schema.js';
import { introspectionToSdl } from './introspection-to-sdl.js';
import { readFiles } from './read-files.js';
import { parseHeaders } from './secret-headers.js';

export interface LoadedSchema {
  readonly schema: GraphQLSchema;
  readonly sdl: string;
}

/** Lets pass what a server in service gets away with: undeclared directives, and defaults of the wrong type. */
export function buildDefinitions(definitions: readonly DefinitionNode[]): GraphQLSchema {
  const schema = buildFromDocument({ kind: Kind.DOCUMENT, definitions }, { lenient: true });
  failOn(schemaProblems(schema).filter(({ message }) => !message.includes('has invalid default value')));
  return new GraphQLSchema({ ...schema.toConfig(), assumeValid: true });
}

export function buildSdl(files: readonly TextFile[]): GraphQLSchema {
  const definitions = parseFiles(files);
  if (!definitions.length) {
    throw new CommandError(`The schema in ${files.map(({ name }) => name).join(', ')} is empty.`);
  }
  return buildDefinitions(definitions);
}

function toSdl(files: readonly TextFile[]): readonly TextFile[] {
  const json = files.find(({ text }) => beginsLikeJson(text));
  if (!json) return files;
  if (files.length > 1) {
    throw new CommandError(`${json.name} is introspection JSON, which holds a whole schema. Give it alone.`);
  }
  return [{ name: json.name, text: introspectionToSdl(json) }];
}

async function readSources(terminal: Terminal, sources: readonly string[], headers: Headers): Promise<TextFile[]> {
  const url = sources.find(isUrl);
  if (!url) {
    writeLine(terminal.stdout, 'Reading the schema...');
    return readFiles(terminal.cwd, sources);
  }
  if (sources.length > 1) throw new CommandError('--schema takes one URL, or files, but no more than that.');
  writeLine(terminal.stdout, `Asking ${URL.canParse(url) ? publicUrl(url) : 'the server'} for its schema...`);
  return [await downloadSchema(url, headers)];
}

/** Reads what `--schema` and `--header` point at. */
export async function loadSchema(
  terminal: Terminal,
  sources: readonly string[],
  headerLines: readonly string[],
): Promise<LoadedSchema> {
  const files = toSdl(await readSources(terminal, sources, parseHeaders(headerLines)));
  if (!files.length) throw new CommandError(`There is no .graphql, .graphqls or .gql file in ${sources.join(', ')}.`);
  return { schema: buildSdl(files), sdl: files.map(({ text }) => withPlainLineEnds(text)).join('\n') };
}

export function withPlainLineEnds(text: string): string {
  return `${text.replace(/\r\n?/g, '\n').trimEnd()}\n`;
}
