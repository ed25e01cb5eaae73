import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import type { Arguments } from './arguments.js';
import { CommandError } from './command-error.js';
import { parseHeaders } from './input/secret-headers.js';
import { ownVersion } from './own-version.js';
import { AUTH_KINDS, identityOf, nameFromFolder, type Identity } from './package/identity.js';
import { DEFAULT_DEPTH } from './package/settings.js';
import { ask, type Terminal } from './terminal.js';

export interface InitOptions {
  /** As the user wrote it. */
  readonly folder: string;
  readonly identity: Identity;
  readonly sources: readonly string[];
  readonly depth: number;
  /** What the package depends on. */
  readonly keel: string;
}

function checkFolderIsFree(cwd: string, folder: string): void {
  const path = resolve(cwd, folder);
  if (!existsSync(path)) return;
  if (!statSync(path).isDirectory()) {
    throw new CommandError(`${folder} already exists, and is a file. Name a new or empty folder.`);
  }
  const [entry] = readdirSync(path).filter((name) => name !== '.git' && name !== '.DS_Store');
  if (entry === undefined) return;
  throw new CommandError(
    `The folder ${folder} is not empty: it holds ${entry}. Name a new or empty one. For a package that init wrote, run graphql-keel update.`,
  );
}

function readKeel(cwd: string, keel = `^${ownVersion()}`): string {
  const isRemote = /^(?!file:)[a-z+]{2,}:/.test(keel);
  if (isRemote || !/\.(tgz|tar\.gz)$/.test(keel)) return keel;
  const path = resolve(cwd, keel.replace(/^file:/, ''));
  if (!existsSync(path)) throw new CommandError(`--keel names the tarball ${keel}, but there is no such file.`);
  return `file:${path}`;
}

/** Checks all that can be checked without the schema, and asks for what is missing. */
export async function readInitOptions(args: Arguments, terminal: Terminal): Promise<InitOptions> {
  // First, because the rest of a header with no quotes could be taken for the folder, and be shown.
  parseHeaders(args.header);
  const auth = AUTH_KINDS.find((kind) => kind === (args.auth ?? 'token'));
  if (!auth) throw new CommandError('--auth has to be token, cookies or none.');
  if (!/^\d$/.test(args.depth ?? '0')) throw new CommandError('--depth has to be a whole number from 0 to 9.');
  const keel = readKeel(terminal.cwd, args.keel);

  const folder =
    args.folder ||
    (await ask(
      terminal,
      'Folder for the package:',
      'Name a folder: graphql-keel init <folder> --schema <file or URL>',
    ));
  checkFolderIsFree(terminal.cwd, folder);
  const identity = identityOf(args.name ?? nameFromFolder(basename(resolve(terminal.cwd, folder))), auth);
  const sources = args.schema.length
    ? args.schema
    : [
        await ask(
          terminal,
          'Schema (a file, a folder or a URL):',
          'Say where the schema is, with --schema <file or URL>.',
        ),
      ];
  return { folder, identity, sources, keel, depth: Number(args.depth ?? DEFAULT_DEPTH) };
}
