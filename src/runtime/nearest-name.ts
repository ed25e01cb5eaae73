/** Bounds the work that a very long wrong name can cause. */
const MAX_COMPARED_LENGTH = 99;

/** How many letters have to be added, removed or replaced to turn one text into the other (Levenshtein). */
function editDistance(from: string, to: string): number {
  // A row has the distance from the letters of `from` read so far to each beginning of `to`.
  let row = Array.from({ length: to.length + 1 }, (_, length) => length);
  for (const letter of from) {
    const nextRow = [(row[0] as number) + 1];
    for (let index = 0; index < to.length; index++) {
      const byAdding = (nextRow[index] as number) + 1;
      const byRemoving = (row[index + 1] as number) + 1;
      const byReplacing = (row[index] as number) + (letter === to[index] ? 0 : 1);
      nextRow.push(Math.min(byAdding, byRemoving, byReplacing));
    }
    row = nextRow;
  }
  return row[to.length] as number;
}

/** The candidate that `name` is most likely a misspelling of, if any is close. */
export function nearestName(
  name: string,
  candidates: Iterable<string>,
  maxDistance = name.length / 2 + 1,
): string | undefined {
  const compared = name.slice(0, MAX_COMPARED_LENGTH).toLowerCase();
  const close = [...candidates]
    .map((candidate) => ({ candidate, distance: editDistance(compared, candidate.toLowerCase()) }))
    .filter(({ distance }) => distance <= maxDistance)
    .sort((a, b) => a.distance - b.distance);
  return close[0]?.candidate;
}
