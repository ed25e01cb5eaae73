import { CommandError } from '../command-error.js';
import { upperFirst } from '../operations/free-name.js';

export const AUTH_KINDS = ['token', 'cookies', 'none'] as const;
export type AuthKind = (typeof AUTH_KINDS)[number];

/** What the written files say about the package itself. */
export interface Identity {
  readonly name: string;
  /** What its classes' names begin with: `Acme`, for `AcmeApi` and `AcmeLive`. */
  readonly prefix: string;
  readonly auth: AuthKind;
}

const PACKAGE_NAME = /^(@[a-z\d][a-z\d._-]*\/)?[a-z\d][a-z\d._-]*$/;
const LONGEST_NAME = 214;
const OWN_DEPENDENCIES = ['graphql', 'graphql-keel', 'typescript'];

export function nameFromFolder(folderName: string): string {
  const name = folderName.toLowerCase().replace(/[^a-z\d._]+/g, '-');
  return name.replace(/^[._-]+|-$/g, '') || 'sdk';
}

export function identityOf(name: string, auth: AuthKind): Identity {
  if (!PACKAGE_NAME.test(name) || name.length > LONGEST_NAME) {
    throw new CommandError(
      `npm would refuse the package name ${JSON.stringify(name)}. Give --name one in lower case, such as acme-sdk or @acme/sdk.`,
    );
  }
  if (OWN_DEPENDENCIES.includes(name)) {
    throw new CommandError(`The package cannot be named ${name}, because it depends on that one. Give another --name.`);
  }
  const words = name.split(/[^a-z\d]+/).filter((word) => !['sdk', 'api', 'client', 'graphql'].includes(word));
  return { name, auth, prefix: words.map(upperFirst).join('').replace(/^\d+/, '') };
}
