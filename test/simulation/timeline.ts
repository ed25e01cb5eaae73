/** One schedule's fake time, and the record of what happened in it. A broken invariant is collected, never thrown. */
export class Timeline {
  violations = [];
  /** How many of the running timers are the simulation's, so that the rest must be the library's. */
  ownTimers = 0;
  #start = Date.now();
  #lines = [];

  sleep(ms) {
    this.ownTimers++;
    return new Promise((resolve) => {
      setTimeout(() => {
        this.ownTimers--;
        resolve();
      }, ms);
    });
  }

  note(text) {
    this.#lines.push(`${String(Date.now() - this.#start).padStart(6)} ms  ${text}`);
  }

  check(holds, violation) {
    if (holds) return;
    this.violations.push(violation);
    this.note(`BROKEN: ${violation}`);
  }

  toString() {
    return this.#lines.join('\n');
  }
}
