const FEED_NAME = /\bfeed([AB])([a-z])\b/;

/** Hands what the library logs to the tab that it is about. Returns its undo. A spy would remember every call. */
export function captureLog(world) {
  const { error, warn } = console;
  const feedsOf = (tabName) => world.tabsNamed(tabName)[0].feeds;

  console.error = (line, cause) => {
    const [name, tabName] = FEED_NAME.exec(line) ?? [];
    if (name) feedsOf(tabName).reported(name, 'the log', cause);
    else world.check(false, `the log has an error that is about no subscription: ${line} ${cause}`);
  };
  console.warn = (line) => {
    world.timeline.note(line);
    const [name, tabName, id] = FEED_NAME.exec(line) ?? [];
    if (name && line.includes('The server completed')) feedsOf(tabName).warnedOf.add(id);
  };
  return () => Object.assign(console, { error, warn });
}
