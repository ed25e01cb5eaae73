import { fail } from './faults.js';

const ADVICE = 'Use letters, digits and underscores, with no digit first, and not __proto__.';

/** Whatever a user names goes through here or is found in the schema, so no name can alter a document. */
export function checkName(name: unknown, path: string, problem: string): asserts name is string {
  const isUsable = typeof name === 'string' && /^(?!__proto__$)[_A-Za-z]\w*$/.test(name);
  if (!isUsable) fail(path, `${problem} ${ADVICE}`);
}
