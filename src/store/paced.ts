// Loops that let other requests run now and then. They are for long work that sends no statement, and so never yields.

import type { Session } from './session.js';

const ITEMS_BETWEEN_YIELDS = 500;

export async function forEachPaced<T>(
  db: Session,
  items: readonly T[],
  work: (item: T, index: number) => void,
): Promise<void> {
  for (const [index, item] of items.entries()) {
    if (index > 0 && index % ITEMS_BETWEEN_YIELDS === 0) await db.yieldToEventLoop();
    work(item, index);
  }
}

export async function flatMapPaced<T, R>(db: Session, items: readonly T[], work: (item: T) => R[]): Promise<R[]> {
  const results: R[] = [];
  await forEachPaced(db, items, (item) => results.push(...work(item)));
  return results;
}
