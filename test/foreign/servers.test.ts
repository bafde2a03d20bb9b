// PostgreSQL servers that are set up otherwise than a fresh one.

import { randomUUID } from 'node:crypto';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { contentsOf, onPostgres } from '../support/database.js';
import { served, serving, undo } from '../support/foreign.js';

afterEach(() => vi.unstubAllEnvs());

describe.runIf(onPostgres)('PostgreSQL', () => {
  it('gives floats exactly where it is set to round them', async () => {
    const { database } = await served(`CREATE TABLE gauge (level float8 PRIMARY KEY, name text, drift real);
      INSERT INTO gauge VALUES (0.30000000000000004, 'Fine', 1.2345678), (0.3, 'Round', 0.1)`);
    const before = await contentsOf(database);
    const app = await serving(database, { url: `${database.url}?options=-c%20extra_float_digits%3D0` });
    expect(await app.exported('/gauge/Export')).toEqual(
      [
        ['0.30000000000000004', 'Fine', '1.2345678'],
        ['0.3', 'Round', '0.1'],
      ].toReversed(),
    );
    await undo(await (await (await app.open('/gauge')).follow('Delete: Fine')).save());
    expect((await contentsOf(database)).gauge).toEqual(before.gauge);
  });

  it('serves the columns that its user may read, and passes on what that user may not do', async () => {
    const role = `clerk_${randomUUID().slice(0, 8)}`;
    const { database } = await served(`CREATE TABLE person (id int PRIMARY KEY, name text, wage int);
      INSERT INTO person VALUES (1, 'Ada', 9); CREATE ROLE ${role}; GRANT SELECT (id, name) ON person TO ${role}`);
    onTestFinished(() => database.run(`DROP OWNED BY ${role}; DROP ROLE ${role}`));
    const app = await serving(database, { url: `${database.url}?options=-c%20role%3D${role}` });
    expect(await app.exported('/person/Export')).toEqual([['1', 'Ada']]);
    expect((await app.open('/_schema')).texts('#left-out li')).toContain(
      'The column person.wage: this database user may not read it. Grant the user SELECT on it.',
    );
    const refused = await (await app.open('/person/Edit/1')).fill({ 'Person.Name': 'Bea' }).submit();
    expect([refused.status, refused.errors]).toEqual([422, [expect.stringContaining('permission denied')]]);
  });

  it.each([`RAISE 'Not today' USING ERRCODE = 'U0001'`, `ASSERT false, 'Not today'`])(
    'has the words of a trigger shown, for %s',
    async (refusal) => {
      const app = await served(`CREATE TABLE gig (id serial PRIMARY KEY, name text);
        CREATE FUNCTION fail() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN ${refusal}; END $$;
        CREATE TRIGGER fail BEFORE INSERT ON gig FOR EACH ROW EXECUTE FUNCTION fail()`);
      const refused = await (await app.open('/gig/Create')).fill({ 'Gig.Name': 'Owls' }).submit();
      expect([refused.status, refused.errors]).toEqual([422, [expect.stringContaining('Not today')]]);
    },
  );

  it('is left to fill in the defaults that a form could not hold exactly', async () => {
    const app = await served(`CREATE TABLE kit (name text PRIMARY KEY, long jsonb DEFAULT '{"a":12345678901234567890}',
      zeros jsonb DEFAULT '{"a":1.10}', gaps text[] DEFAULT '{a,NULL}', cut text DEFAULT 'abcdef'::varchar(3));
      INSERT INTO kit (name) VALUES ('By SQL')`);
    await app.edit('/kit/Create', { 'Kit.Name': 'By form' });
    expect(await app.column('SELECT DISTINCT (long, zeros, gaps, cut)::text FROM kit')).toHaveLength(1);
  });

  it('takes a filter whose end is in the year 10000 by UTC', async () => {
    vi.stubEnv('TZ', 'America/New_York');
    const app = await served(
      `CREATE TABLE gig (name text PRIMARY KEY, at timestamptz); INSERT INTO gig VALUES ('Owls', now())`,
    );
    expect(await app.listed('/gig?At.to=9999-12-31T23:59')).toEqual(['Owls']);
  });
});
