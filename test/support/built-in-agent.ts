const GLOBAL_DISPATCHER = Symbol.for('undici.globalDispatcher.1');
const REMEMBERED = Symbol.for('graphql-keel.test.BuiltInAgent');

// Node does not export its own undici, but that sets the global dispatcher when it loads, unless the package has.
// So setup.ts imports this before any test does the package, and the class is kept for when this module is loaded again.
new Headers();
globalThis[REMEMBERED] ??= globalThis[GLOBAL_DISPATCHER].constructor;

export function builtInAgent(options) {
  return new globalThis[REMEMBERED](options);
}

/** Importing the undici package puts its own Agent under `fetch`. This puts Node's back. */
export function restoreBuiltInAgent() {
  globalThis[GLOBAL_DISPATCHER] = builtInAgent();
}
