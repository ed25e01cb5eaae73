// The timers of Hermes's command line ignore their delay. These keep order, on a clock that jumps to the next one.
const jobs = [];
const timers = new Map();
let now = 0;
let lastId = 0;

Object.assign(globalThis, {
  // Hermes runs the callbacks of promises through this.
  setImmediate: (job) => jobs.push(job),
  setTimeout(callback, ms = 0) {
    lastId++;
    timers.set(lastId, { at: now + ms, callback });
    return lastId;
  },
  clearTimeout: (id) => timers.delete(id),
  performance: { now: () => now },
});

/** Runs until nothing is left to do, or for ten minutes by its own clock. */
export function runEventLoop() {
  while (now < 600_000) {
    while (jobs.length > 0) jobs.shift()();
    if (timers.size === 0) return;
    const [id, timer] = [...timers].reduce((first, other) => (other[1].at < first[1].at ? other : first));
    timers.delete(id);
    now = timer.at;
    timer.callback();
  }
}
