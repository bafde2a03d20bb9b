// Ann's organisation, 1, beside another. All that she must not see has the mark in it.

import { parse } from 'csv-parse/sync';
import express from 'express';
import { beforeEach } from 'vitest';
import { joinery } from '../../src/index.js';
import { useSchema } from './apps.js';

export const MARK = /zz/i;

const ROWS = `
  INSERT INTO "Organisation" VALUES (1, 'Acme'), (2, 'zzRival');
  INSERT INTO "User" VALUES (11, 'ann@acme.test', 'zzhash1', 1), (12, 'bob@acme.test', 'zzhash2', 1), (13, 'zzcy@rival.test', 'zzhash3', 2);
  INSERT INTO "Project" VALUES (21, 'Pond', 'garden', 'zz900', false, 1), (22, 'Roof', 'house', 'zz100', true, 1),
    (23, 'zzMoat', 'garden', 'zz500', false, 2), (24, 'Shed', 'garden', NULL, false, 1);
  INSERT INTO "Label" VALUES ('wet', 'Wet', 'garden', 1), ('all', 'Shared', 'garden', NULL), ('high', 'High', 'house', 1),
    ('zzcode', 'zzSecret', 'garden', 2);
  INSERT INTO "_LabelToProject" VALUES ('wet', 21), ('zzcode', 21), ('all', 23), ('zzcode', 23), ('high', 22);
  INSERT INTO "Membership" VALUES (21, 11, 'Lead', 'zz50'), (21, 13, 'zzSpy', 'zz60'), (23, 13, 'zzBoss', 'zz70'), (23, 12, 'zzGuest', 'zz80'),
    (24, 11, 'Lead', 'zz40');
  INSERT INTO "Task" VALUES (31, 'Dig', false, 21, 11, 'wet'), (32, 'Fill', false, 21, 13, 'zzcode'), (33, 'zzFlood', false, 23, 12, 'all'),
    (34, 'Paint', false, 24, NULL, NULL)`;

const own = () => ({ organisationId: 1 });

const CONFINED = {
  Organisation: { rows: () => ({ id: 1 }) },
  User: { rows: own, fill: own, secrets: { passwordHash: (typed) => `#${[...typed].reverse().join('')}` } },
  Project: {
    rows: ({ action }) => (action === 'read' || action === 'create' ? own() : { ...own(), closed: false }),
    fields: () => ({ budget: 'hidden' }),
    fill: own,
  },
  Label: { rows: ({ action }) => (action === 'read' ? { OR: [own(), { organisationId: null }] } : own()), fill: own },
  Membership: { fields: () => ({ rate: 'hidden' }) },
  Task: { rows: () => ({ project: own() }) },
};

/** Ann's pages are at the root, under `CONFINED` until a test says otherwise. Those under /admin have no policies. */
export function useTenants() {
  let pages;
  const app = useSchema('tenants', {
    withHistory: true,
    build: (opened) =>
      express()
        .use('/admin', joinery({ ...opened, authorize: () => true, identify: () => 'Root' }))
        .use((request, response, next) => pages(request, response, next)),
  });
  const log = (details, message) => app.logged.push(`${message} ${JSON.stringify(details)}`);
  Object.assign(app, {
    use(options) {
      const logger = { info() {}, error: log };
      pages = joinery({
        ...app.opened,
        authorize: () => true,
        identify: () => 'Ann',
        logger,
        policies: CONFINED,
        ...options,
      });
      return pages;
    },
    /** Changes parts of Ann's policies. */
    usePolicies: (changes, options) =>
      app.use({
        policies: {
          ...CONFINED,
          ...Object.fromEntries(
            Object.entries(changes).map(([name, parts]) => [name, { ...CONFINED[name], ...parts }]),
          ),
        },
        ...options,
      }),
    edit: async (path, values) => (await app.open(path)).fill(values).save(),
    /** Without the heading. */
    exported: async (path) => parse((await app.open(path)).html, { bom: true }).slice(1),
    async post(path, fields) {
      if (!app.person.cookies.includes('joinery_csrf')) await app.open('/_models');
      const [, _csrf] = /joinery_csrf=([^;]*)/.exec(app.person.cookies);
      return app.person.post(path, [['_csrf', _csrf], ...(Array.isArray(fields) ? fields : Object.entries(fields))]);
    },
    /** Gives the preview. */
    async upload(path, file, values = {}) {
      return (await app.open(path)).fill(values).press('Preview', file);
    },
    labels: () => app.rows('_LabelToProject', 'B', 'A'),
    lastChange: async () => (await app.database.query('SELECT max(id) AS id FROM "JoineryChange"'))[0].id,
  });
  beforeEach(async () => {
    app.logged = [];
    await app.database.run(ROWS);
    app.use({});
    app.admin = app.newPerson();
    app.editAsAdmin = async (path, values) => (await app.admin.open(`/admin${path}`)).fill(values).save();
  });
  return app;
}

/** Presses the button that a bulk action's preview ends with. */
export const confirm = (preview) => preview.press(preview.texts('[value=confirm]')[0]);
