import { createInterface } from 'node:readline/promises';
import { CommandError } from './command-error.js';

export interface Terminal {
  /** What relative paths start from. */
  readonly cwd: string;
  readonly stdin: NodeJS.ReadableStream & { readonly isTTY?: boolean };
  readonly stdout: NodeJS.WritableStream & { readonly isTTY?: boolean };
  readonly stderr: NodeJS.WritableStream;
}

/** Messages quote schemas and servers, whose control characters a terminal would obey. */
export function writeLine(stream: NodeJS.WritableStream, text: string): void {
  stream.write(`${text.replace(/[^\P{Cc}\n\t]/gu, ' ')}\n`);
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? '' : 's'}`;
}

/** Asks until there is an answer. With nobody to ask, it fails with `otherwise`. */
export async function ask({ stdin, stdout }: Terminal, question: string, otherwise: string): Promise<string> {
  if (!stdin.isTTY || !stdout.isTTY) throw new CommandError(otherwise);
  const lines = createInterface({ input: stdin, output: stdout, prompt: `${question} ` });
  try {
    lines.prompt();
    for await (const line of lines) {
      if (line.trim()) return line.trim();
      lines.prompt();
    }
    throw new CommandError(otherwise);
  } finally {
    lines.close();
  }
}
