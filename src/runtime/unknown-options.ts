import { warn } from './guard.js';

/** `known` is a record, so that the compiler asks for each option that is added. */
export function warnOfUnknownOptions<Options extends object>(
  owner: string,
  options: Options | undefined,
  known: Record<keyof Options, true>,
): void {
  const unknown = Object.entries<unknown>({ ...options })
    .filter(([name, value]) => value !== undefined && !(name in known))
    .map(([name]) => name);
  if (unknown.length === 0) return;
  warn(`${owner} does not know ${unknown.join(', ')}, which is ignored. It takes ${Object.keys(known).join(', ')}.`);
}
