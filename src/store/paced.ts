// Loops over more rows than the event loop should wait for, and that send no statement.

import type { Session } from './session.js';

const BETWEEN_LOOKS = 500;

export async function forEachPaced<T>(
  db: Session,
  items: readonly T[],
  work: (item: T, index: number) => void,
): Promise<void> {
  for (const [index, item] of items.entries()) {
    if (index > 0 && index % BETWEEN_LOOKS === 0) await db.yieldToEventLoop();
    work(item, index);
  }
}

export async function flatMapPaced<T, R>(db: Session, items: readonly T[], work: (item: T) => R[]): Promise<R[]> {
  const results: R[] = [];
  await forEachPaced(db, items, (item) => results.push(...work(item)));
  return results;
}
