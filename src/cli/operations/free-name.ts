export function upperFirst(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** The first free one of `names`, or else the last of them with a number. */
export function freeName(names: readonly [...string[], string], isTaken: (name: string) => boolean): string {
  const free = names.find((name) => !isTaken(name));
  if (free !== undefined) return free;
  for (let number = 2; ; number++) {
    const numbered = `${names[names.length - 1] as string}${number}`;
    if (!isTaken(numbered)) return numbered;
  }
}
