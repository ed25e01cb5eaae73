import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';

export type Contenders = Record<string, () => Promise<number> | number>;

export function collectGarbage(): void {
  assert.ok(globalThis.gc, 'Run with --expose-gc.');
  globalThis.gc();
}

export function median(values: number[]): number {
  return [...values].sort((a, b) => a - b)[Math.floor(values.length / 2)] ?? NaN;
}

/**
 * Runs every contender once a round, in a new order each time, so that drift in the machine's speed and what a
 * neighbour leaves behind fall on all alike. The first round warms up. Prints and returns the medians.
 */
export async function compare(
  title: string,
  unit: string,
  contenders: Contenders,
  rounds = 9,
): Promise<(name: string) => number> {
  const entries = Object.entries(contenders).map(([name, run]) => ({ name, run, samples: [] as number[] }));
  for (let round = 0; round <= rounds; round++) {
    const shuffled = entries.map((entry) => ({ entry, place: Math.random() })).sort((a, b) => a.place - b.place);
    for (const { run, samples } of shuffled.map(({ entry }) => entry)) {
      collectGarbage();
      const sample = await run();
      if (round) samples.push(sample);
    }
  }

  const medians = new Map(entries.map(({ name, samples }) => [name, median(samples)]));
  const [reference = NaN] = medians.values();
  console.log(`\n${title}`);
  for (const [name, value] of medians) {
    const figure = value.toLocaleString('en', { maximumSignificantDigits: 3 });
    console.log(`  ${name.padEnd(36)} ${figure.padStart(10)} ${unit}  ${(value / reference).toFixed(2).padStart(7)}x`);
  }
  return (name) => medians.get(name) ?? NaN;
}

/** Prints a ratio beside its target. A miss is printed, not thrown: speed depends on the machine. */
export function target(description: string, ratio: number, bound: 'at least' | 'at most', limit: number): void {
  const met = bound === 'at least' ? ratio >= limit : ratio <= limit;
  console.log(`  ${met ? 'met   ' : 'MISSED'} ${description}: ${ratio.toFixed(2)}x (${bound} ${limit})`);
}

export async function milliseconds(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Calls a second, with `concurrency` in flight for `ms`. */
export async function throughput(call: (n: number) => Promise<void>, concurrency: number, ms: number): Promise<number> {
  let count = 0;
  const start = performance.now();
  const worker = async (): Promise<void> => {
    while (performance.now() - start < ms) await call(count++);
  };
  await Promise.all(Array.from({ length: concurrency }, worker));
  return (count / (performance.now() - start)) * 1000;
}

/** Starts a server of `bench/servers` in another process. It ends when this one does. */
export async function startServer(name: string): Promise<string> {
  const child = fork(new URL(`../servers/${name}.js`, import.meta.url));
  const [port] = (await once(child, 'message')) as [number];
  child.unref();
  child.channel?.unref();
  return `127.0.0.1:${port}`;
}
