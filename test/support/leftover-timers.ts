import { resolve } from 'node:path';

const SOURCE_FOLDER = resolve('src');

/** The line of the stack trace that says who called `callee`. */
function callerOf(callee) {
  const trace = {};
  Error.captureStackTrace(trace, callee);
  return trace.stack.split('\n')[1] ?? '';
}

/**
 * Notes each real timeout that src/ sets from now on. Returns a function that clears them. A test may end in the middle
 * of a refresh, whose timers would otherwise fire, and warn, during some later test.
 */
export function trackTimeouts() {
  const realSetTimeout = globalThis.setTimeout;
  const timers = [];
  function apply(target, receiver, args) {
    const timer = Reflect.apply(target, receiver, args);
    if (callerOf(apply).includes(SOURCE_FOLDER)) timers.push(timer);
    return timer;
  }
  globalThis.setTimeout = new Proxy(realSetTimeout, { apply });
  return () => {
    globalThis.setTimeout = realSetTimeout;
    for (const timer of timers) clearTimeout(timer);
  };
}
