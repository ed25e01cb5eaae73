import type { AuthSession } from '../auth/auth-session.js';
import type { RefetchOptions } from './query-options.js';
import { warnForSession } from './warn-for-session.js';

/** A command can be an event handler, and widgets call those with an event, a string, `true` or anything else. */
export function isOptionsArgument(argument: unknown): argument is object {
  const isRecord = typeof argument === 'object' && argument !== null && !Array.isArray(argument);
  return isRecord && !('target' in argument) && !('nativeEvent' in argument);
}

export function readRefetchArgument(argument: unknown, session: AuthSession): RefetchOptions<object, unknown> {
  if (!isOptionsArgument(argument)) return {};
  const { variables } = argument as RefetchOptions<object, unknown>;
  const used = variables ? ['variables', 'updateData'] : ['variables'];
  if (Object.keys(argument).some((name) => !used.includes(name))) {
    warnForSession(
      session,
      'refetch ignored part of its argument. Call it with nothing, with { variables } or with { variables, updateData }.',
    );
  }
  return argument;
}
