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
 * neighbour leaves behind fall on all alike. Gives each one's figure for each round.
 */
async function takeTurns(contenders: Contenders, rounds: number): Promise<Map<string, number[]>> {
  const entries = Object.entries(contenders).map(([name, run]) => ({ name, run, samples: [] as number[] }));
  for (let round = 0; round < rounds; round++) {
    const shuffled = entries.map((entry) => ({ entry, place: Math.random() })).sort((a, b) => a.place - b.place);
    for (const { run, samples } of shuffled.map(({ entry }) => entry)) samples.push(await run());
  }
  return new Map(entries.map(({ name, samples }) => [name, samples]));
}

function printRow(name: string, { value, unit, ratio }: { value: number; unit: string; ratio: number }): void {
  const figure = value.toLocaleString('en', { maximumSignificantDigits: 3 });
  console.log(`  ${name.padEnd(36)} ${figure.padStart(10)} ${unit}  ${ratio.toFixed(2).padStart(7)}x`);
}

/** Takes turns after one round to warm up, with a full collection before each. Prints and returns the medians. */
export async function compare(
  title: string,
  unit: string,
  contenders: Contenders,
  rounds = 9,
): Promise<(name: string) => number> {
  const afterCollecting = Object.fromEntries(
    Object.entries(contenders).map(([name, run]) => [
      name,
      () => {
        collectGarbage();
        return run();
      },
    ]),
  );
  await takeTurns(afterCollecting, 1);
  const samples = await takeTurns(afterCollecting, rounds);

  const medians = new Map([...samples].map(([name, values]) => [name, median(values)]));
  const [reference = NaN] = medians.values();
  console.log(`\n${title}`);
  for (const [name, value] of medians) printRow(name, { value, unit, ratio: value / reference });
  return (name) => medians.get(name) ?? NaN;
}

/**
 * For contenders that are a few percent apart. A virtual machine's speed drifts by more than that within seconds, so
 * this takes many short turns, and a ratio is the median of the ratios within each round.
 */
export async function compareClosely(
  title: string,
  unit: string,
  contenders: Contenders,
  rounds = 41,
): Promise<(name: string, against: string) => number> {
  await takeTurns(contenders, Math.ceil(rounds / 5));
  const samples = await takeTurns(contenders, rounds);
  const ratio = (name: string, against: string): number =>
    median((samples.get(name) ?? []).map((value, round) => value / (samples.get(against)?.[round] ?? NaN)));

  const [reference = ''] = samples.keys();
  console.log(`\n${title}`);
  for (const [name, values] of samples) printRow(name, { value: median(values), unit, ratio: ratio(name, reference) });
  return ratio;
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
