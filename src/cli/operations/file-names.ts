import { freeName } from './free-name.js';

const WINDOWS_DEVICE = /(^|\/)(con|prn|aux|nul|com\d|lpt\d)$/i;
const LONGEST_NAME = 100;

/** Hands out paths that differ on every file system, also one that ignores case. */
export class FileNames {
  readonly #taken: Set<string>;

  constructor(existing: readonly string[]) {
    this.#taken = new Set(existing.map((path) => path.replaceAll('\\', '/').toLowerCase()));
  }

  next(folder: string, name: string): string {
    const isTaken = (stem: string): boolean =>
      WINDOWS_DEVICE.test(stem) || this.#taken.has(`${stem}.graphql`.toLowerCase());
    const path = `${freeName([`${folder}/${name.slice(0, LONGEST_NAME)}`], isTaken)}.graphql`;
    this.#taken.add(path.toLowerCase());
    return path;
  }
}
