import { expect } from 'vitest';
import { contentsOf } from './database.js';
import { undo } from './foreign.js';

export const mergePath = (model, keys) => `/${model}/Merge?${new URLSearchParams(keys.map((key) => ['Keys', key]))}`;

/** Ticks the radio button with this label, in the row or under the question that has `title`. */
export function choose(page, title, label) {
  const group = page.all('.comparison tbody tr, .question').find((one) => one.firstElementChild.textContent === title);
  if (!group) throw new Error(`Nothing is asked about "${title}": ${page.texts('.question legend')}`);
  const option = [...group.querySelectorAll('label')].find((one) =>
    (one.querySelector('.verbatim') ?? one).textContent.trim().endsWith(label),
  );
  if (!option) throw new Error(`"${title}" does not offer "${label}".`);
  option.querySelector('input').checked = true;
  return page;
}

export const pressMerge = (page) => page.press(page.texts('[value=merge]')[0] ?? `Merge, but: ${page.errors}`);

/** Gives the page that follows. */
export async function confirmMerge(page) {
  const answer = await pressMerge(page);
  expect([answer.errors, answer.status]).toEqual([[], 303]);
  return page.person.open(answer.location);
}

/** Merges, lets `check` look at the result, and expects an undo to give back the same rows. */
export async function mergeAndUndo(app, page, check) {
  const before = await contentsOf(app.database);
  const merged = await confirmMerge(page);
  await check(merged);
  await undo(merged);
  expect(await contentsOf(app.database)).toEqual(before);
}
