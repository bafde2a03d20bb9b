import { expect } from 'vitest';
import { contentsOf } from './database.js';

export async function preview(app, path, file, fields = {}) {
  return (await app.open(path)).fill(fields).press('Preview', file);
}

/** Previews, confirms, and gives the page that follows. */
export async function imported(app, path, file, fields) {
  const page = await preview(app, path, file, fields);
  if (page.status !== 200) throw new Error(`The preview gave ${page.status}: ${errorsOf(page).join(' ') || page.text}`);
  const answer = await page.press('Import');
  expect(answer.status).toBe(303);
  return app.open(answer.location);
}

export function errorsOf(page) {
  return page.all('#errors tbody tr').map((row) => [...row.cells].map(({ textContent }) => textContent).join(' | '));
}

export async function expectExportToChangeNothing(app, model, link = '') {
  const before = await contentsOf(app.database);
  const { html: csv } = await app.open(`/${model}/Export${link && `/${link}`}`);
  const page = await preview(app, `/${model}/Import${link && `/${link}`}`, csv, link ? { Replace: true } : {});
  expect([model, link, errorsOf(page), page.texts('#preview, [role=alert]')]).toEqual([
    model,
    link,
    [],
    [expect.stringMatching(/^This file changes nothing/)],
  ]);
  expect(await contentsOf(app.database)).toEqual(before);
}
