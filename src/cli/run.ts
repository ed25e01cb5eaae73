import { SchemaError } from '../schema/schema-error.js';
import { readArguments, type Arguments, type OptionName } from './arguments.js';
import { CommandError } from './command-error.js';
import { generate } from './generate.js';
import { HELP } from './help.js';
import { init } from './init.js';
import { ownVersion } from './own-version.js';
import { writeLine, type Terminal } from './terminal.js';
import { update } from './update.js';

interface Command {
  readonly run: (args: Arguments, terminal: Terminal) => Promise<void>;
  readonly options: readonly OptionName[];
}

const COMMANDS = new Map<string, Command>([
  ['init', { run: init, options: ['schema', 'header', 'name', 'operations', 'auth', 'depth', 'keel'] }],
  ['update', { run: update, options: ['schema', 'header'] }],
  ['generate', { run: generate, options: [] }],
]);

async function dispatch(args: Arguments, terminal: Terminal): Promise<void> {
  if (args.given.includes('help') || args.command === 'help') {
    writeLine(terminal.stdout, HELP);
    return;
  }
  if (args.given.includes('version')) {
    writeLine(terminal.stdout, ownVersion());
    return;
  }
  const command = COMMANDS.get(args.command ?? '');
  if (!command) throw new CommandError(`Begin with a command: init, update or generate.\n\n${HELP}`);
  const stray = args.given.find((option) => !command.options.includes(option));
  if (stray) {
    throw new CommandError(`graphql-keel ${args.command as string} takes no --${stray}. See graphql-keel --help.`);
  }
  return command.run(args, terminal);
}

/** Any other is a bug of ours, and keeps its stack. */
function isUsersToFix(error: unknown): error is Error {
  const isFromFileSystem = error instanceof Error && 'syscall' in error;
  return error instanceof CommandError || error instanceof SchemaError || isFromFileSystem;
}

/** Runs a command line, and resolves with its exit code. */
export async function run(args: readonly string[], terminal: Terminal): Promise<number> {
  try {
    await dispatch(readArguments(args), terminal);
    return 0;
  } catch (error) {
    if (!isUsersToFix(error)) throw error;
    writeLine(terminal.stderr, error.message);
    return 1;
  }
}
