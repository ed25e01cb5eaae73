import { CommandError } from '../command-error.js';

const HEADER = /^\s*([\w!#$%&'*+.^`|~-]+)\s*:\s*([!-~][\t -~]*?)\s*$/;

/** Reads the values of `--header`. No message quotes one, not even one that is malformed. */
export function parseHeaders(lines: readonly string[]): Headers {
  const headers = new Headers();
  for (const [index, line] of lines.entries()) {
    const [, name, value] = HEADER.exec(line) ?? [];
    if (!name || !value) {
      throw new CommandError(
        `--header number ${index + 1} is not a name and a value in ASCII. Write it in quotes, as --header "Authorization: Bearer <token>".`,
      );
    }
    headers.append(name, value);
  }
  return headers;
}

/** Takes secrets out of what a server said, since some repeat the credentials that they refuse, or a part of them. */
export function hideSecrets(text: string, secrets: readonly string[]): string {
  const parts = secrets.flatMap((secret) => secret.split(/[\s;,=]+/)).filter((part) => part.length >= 4);
  return [...secrets, ...parts]
    .filter(Boolean)
    .sort((a, b) => b.length - a.length)
    .reduce((hidden, secret) => hidden.replaceAll(secret, '***'), text);
}
