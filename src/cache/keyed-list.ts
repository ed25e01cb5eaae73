const FIRST_CHUNK_SIZE = 8;
const MAX_CHUNK_SIZE = 4096;

interface Chunk<Value> {
  readonly keys: string[];
  readonly values: Value[];
  /** How many of its places are filled. */
  count: number;
}

function emptyChunk<Value>(size: number): Chunk<Value> {
  return { keys: new Array<string>(size), values: new Array<Value>(size), count: 0 };
}

/**
 * Values with their keys, in the order in which they were added. A key may come more than once.
 *
 * It grows by chunks. One array for every entity of a large result would be copied again and again as it grew, each
 * time into memory that V8 has to ask the system for.
 */
export class KeyedList<Value> {
  #last = emptyChunk<Value>(FIRST_CHUNK_SIZE);
  readonly #chunks = [this.#last];

  add(key: string, value: Value): void {
    if (this.#last.count === this.#last.keys.length) {
      this.#last = emptyChunk(Math.min(2 * this.#last.count, MAX_CHUNK_SIZE));
      this.#chunks.push(this.#last);
    }
    const chunk = this.#last;
    chunk.keys[chunk.count] = key;
    chunk.values[chunk.count] = value;
    chunk.count++;
  }

  forEach(visit: (key: string, value: Value) => void): void {
    for (const { keys, values, count } of this.#chunks) {
      for (let index = 0; index < count; index++) visit(keys[index] as string, values[index] as Value);
    }
  }

  keys(): string[] {
    return this.#chunks.flatMap(({ keys, count }) => keys.slice(0, count));
  }
}
