// An app's views are plain EJS, however Joinery compiles them.

import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ejs from 'ejs';
import fc from 'fast-check';
import { expect, it, onTestFinished } from 'vitest';
import { standalone } from '../../src/index.js';
import { escapeHtml } from '../../src/web/rendering/escape.js';
import { scratchFolder } from '../support/database.js';
import { served } from '../support/foreign.js';

const TABLES = `CREATE TABLE note (id INTEGER PRIMARY KEY, title VARCHAR(20) NOT NULL);
  INSERT INTO note VALUES (1, '<b>Memo')`;

async function pageWith(view, logger) {
  const { folder, remove } = scratchFolder();
  onTestFinished(remove);
  mkdirSync(path.join(folder, 'note'));
  writeFileSync(path.join(folder, 'note/details.ejs'), view);
  writeFileSync(path.join(folder, 'note/heading.ejs'), '<h1><%= words %></h1>');
  const app = await served(TABLES, { build: (opened) => standalone({ ...opened, views: folder, logger }) });
  return app.open('/note/Details/1');
}

it.each([
  ['names a local', '<h1><%= details.title %></h1>'],
  ['looks for one that may be missing', `<h1><%= typeof other === 'undefined' && locals.details.title %></h1>`],
  ['adds one', '<% locals.heading ??= details.title %><h1><%= heading %></h1>'],
  ['changes one', '<% locals.urls = details.title %><h1><%= urls %></h1>'],
  ['declares one again', '<% const urls = details.title %><h1><%= urls %></h1>'],
  ['includes another with further locals', `<%- include('heading', { words: details.title }) %>`],
])('renders a view that %s', async (_, view) => {
  expect((await pageWith(view)).texts('h1')).toEqual(['<b>Memo']);
});

it('logs the line of a view that fails', async () => {
  const errors = [];
  const page = await pageWith('<h1>\n<%= misspelt %></h1>', { info() {}, error: ({ error }) => errors.push(error) });
  expect([page.status, errors.map(({ message }) => message)]).toEqual([
    500,
    [expect.stringMatching(/details\.ejs:2.*misspelt is not defined/s)],
  ]);
});

it('escapes just as EJS does', () => {
  const values = fc.oneof(fc.string(), fc.string({ unit: 'binary' }), fc.double(), fc.boolean(), fc.falsy());
  fc.assert(
    fc.property(values, (value) => void expect(escapeHtml(value)).toBe(ejs.escapeXML(value))),
    { seed: 1, numRuns: 1000 },
  );
});
