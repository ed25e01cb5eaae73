import { parseArgs } from 'node:util';
import { CommandError } from './command-error.js';

const OPTIONS = {
  schema: { type: 'string', multiple: true },
  header: { type: 'string', multiple: true },
  operations: { type: 'string', multiple: true },
  name: { type: 'string' },
  auth: { type: 'string' },
  depth: { type: 'string' },
  keel: { type: 'string' },
  help: { type: 'boolean', short: 'h' },
  version: { type: 'boolean', short: 'v' },
} as const;

export type OptionName = keyof typeof OPTIONS;

export interface Arguments {
  readonly command?: string;
  readonly folder?: string;
  readonly given: readonly OptionName[];
  readonly schema: readonly string[];
  readonly header: readonly string[];
  readonly operations: readonly string[];
  readonly name?: string;
  readonly auth?: string;
  readonly depth?: string;
  readonly keel?: string;
}

function parse(args: readonly string[]) {
  try {
    return parseArgs({ args: [...args], options: OPTIONS, allowPositionals: true, tokens: true });
  } catch (error) {
    // Its message quotes an unknown option whole, and `--header:secret` would be one.
    const { code, message } = error as Error & { code?: string };
    const option = /'(-[\w-]*)/.exec(message)?.[1] ?? '';
    const problem = code === 'ERR_PARSE_ARGS_UNKNOWN_OPTION' ? `There is no option ${option}.` : message;
    throw new CommandError(`${problem}\nSee graphql-keel --help.`);
  }
}

export function readArguments(args: readonly string[]): Arguments {
  const { values, tokens } = parse(args);
  const lists = { schema: values.schema ?? [], operations: values.operations ?? [] };
  const positionals: string[] = [];
  let lastOption = '';
  for (const token of tokens) {
    if (token.kind === 'option') lastOption = token.name;
    if (token.kind !== 'positional') continue;
    if (positionals.length < 2) {
      positionals.push(token.value);
    } else if (lastOption === 'schema' || lastOption === 'operations') {
      // A shell makes several of `--schema *.graphql`.
      lists[lastOption].push(token.value);
    } else {
      // Not quoted here, since it may be the rest of a header.
      throw new CommandError('There is more than one folder among the arguments. Put a value with spaces in quotes.');
    }
  }
  const [command, folder] = positionals;
  return {
    ...values,
    ...lists,
    header: values.header ?? [],
    command,
    folder,
    given: Object.keys(values) as OptionName[],
  };
}
