/** Node 20 has no `Map.groupBy`. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) addToGroup(groups, keyOf(item), item);
  return groups;
}

export function addToGroup<T, K>(groups: Map<K, T[]>, key: K, item: T): void {
  const group = groups.get(key);
  if (group) group.push(item);
  else groups.set(key, [item]);
}

/** A `Map` or a `WeakMap`. */
type AnyMap<K, V> = Pick<Map<K, V>, 'get'> & { set(key: K, value: V): unknown };

/** Returns the value for a key, after creating and storing that value if the map has none. */
export function getOrCreate<K, V>(map: AnyMap<K, V>, key: K, create: () => V): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = create()));
  return value;
}

export function chunksOf<T>(items: readonly T[], size: number): T[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, i) => items.slice(i * size, (i + 1) * size));
}

export function distinct<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/** Pairs up the items of two lists, which must have the same length. */
export function zip<A, B>(first: readonly A[], second: readonly B[]): [A, B][] {
  return first.map((item, index) => [item, second[index] as B]);
}

/** Like `Promise.all` over `map`, but runs one item at a time, because a transaction has only one connection. */
export async function mapSeries<T, R>(items: Iterable<T>, work: (item: T) => Promise<R>): Promise<R[]> {
  const results: R[] = [];
  for (const item of items) results.push(await work(item));
  return results;
}

/** Groups consecutive items that have the same key. */
export function groupConsecutive<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[][] {
  const runs: T[][] = [];
  let previousKey: unknown;
  for (const item of items) {
    const key = keyOf(item);
    if (runs.length > 0 && key === previousKey) runs.at(-1)?.push(item);
    else runs.push([item]);
    previousKey = key;
  }
  return runs;
}

/** A lazy `chunksOf`, for when the items should not all be in memory at once. */
export function* lazyChunksOf<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let chunk: T[] = [];
  for (const item of items) {
    if (chunk.push(item) < size) continue;
    yield chunk;
    chunk = [];
  }
  if (chunk.length > 0) yield chunk;
}
