/** Node 20 has no `Map.groupBy`. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) addTo(groups, keyOf(item), item);
  return groups;
}

export function addTo<T, K>(groups: Map<K, T[]>, key: K, item: T): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

export function chunksOf<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}

export function distinct<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** Pairs two lists that are known to be equally long. */
export function zip<A, B>(first: readonly A[], second: readonly B[]): [A, B][] {
  return first.map((item, index) => [item, second[index] as B]);
}

/** Like `Promise.all` over `map`, but one at a time: a transaction has a single connection. */
export async function mapInTurn<T, R>(items: Iterable<T>, work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}

/** Splits a list wherever an item is of another kind than the one before. */
export function runsBy<T>(items: Iterable<T>, kindOf: (item: T) => unknown): T[][] {
  const runs: { kind: unknown; items: T[] }[] = [];
  for (const item of items) {
    const kind = kindOf(item);
    const run = runs.at(-1);
    if (run && run.kind === kind) run.items.push(item);
    else runs.push({ kind, items: [item] });
  }
  return runs.map((run) => run.items);
}

/** Like `chunksOf`, for more items than should be in memory at once. */
export function* inChunks<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let chunk: T[] = [];
  for (const item of items) {
    if (chunk.push(item) < size) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}
