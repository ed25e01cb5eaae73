// Node does not export its own undici, but that sets the global dispatcher when it loads, unless the package has.
// So this has to be imported before anything that imports the package.
new Headers();
const BuiltInAgent = globalThis[Symbol.for('undici.globalDispatcher.1')].constructor;

export function builtInAgent(options) {
  return new BuiltInAgent(options);
}
