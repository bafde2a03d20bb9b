import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { openAppDatabase, projectFile } from '../../src/app/database.js';
import { appPages } from '../../src/app/pages.js';
import { openDatabase, standalone } from '../../src/index.js';
import { readSchemaFiles, toSchemaSource } from '../../src/model/schema/source.js';
import { listening, useBundledApp } from '../support/apps.js';
import { contentsOf, onSqlite, provider } from '../support/database.js';
import { faultyLine } from '../support/faulty-line.js';
import { addPosts, addTechs } from '../support/fixtures.js';
import { preview } from '../support/imports.js';
import { Person } from '../support/person.js';

const COMMIT = /COMMIT\0?$/;
const NOT_AGAIN = 'This went through the first time, and has not been done again.';

describe.skipIf(onSqlite)('a COMMIT whose answer is lost', () => {
  const app = useBundledApp();

  /** One process behind a faulty line, and a second with a sound one, which has never heard of the first. */
  async function twoProcesses({ open = openAppDatabase, options } = {}) {
    await addPosts(app.prisma);
    await addTechs(app.prisma);
    const line = await faultyLine(app.database.url);
    const afterCommit = vi.fn();
    const [first, second] = await Promise.all(
      [line.url, app.database.url].map(async (url) => {
        const opened = await open(url);
        const server = await listening(standalone({ ...opened, ...appPages, hooks: { afterCommit }, ...options }));
        onTestFinished(() => (server.close(), opened.prisma.$disconnect()));
        return server;
      }),
    );
    onTestFinished(line.close);
    const person = new Person(first);
    return { line, person, afterCommit, resend: (page) => (person.moveTo(second), page.save()) };
  }

  const changeCount = async () => (await app.rows('JoineryChange', 'id')).length;
  const submitting = (form) => () => form.submit();

  /** Each gives the press of its last button. */
  const SAVES = {
    'a new record': async (person) => submitting((await person.open('/Tech/Create')).fill({ 'Tech.TechName': 'Cy' })),
    'an edit': async (person) =>
      submitting((await person.open('/JobPost/Edit/1')).fill({ 'JobPost.Title': 'Matron', SelectedJobTags: ['Day'] })),
    'a delete': async (person) => submitting(await person.open('/Tech/Delete/31')),
    'a bulk action': async (person) => {
      const list = (await person.open('/JobPost')).fill({ Action: 'Link to tags…' });
      const asking = await list.submit((fields) => [...fields, ['Keys', '1']]);
      const page = await asking.fill({ Targets: ['Travel'] }).submit();
      return () => page.press('Add 1 link');
    },
    'an undo': async (person) => {
      const deleted = await (await person.open('/Tech/Delete/31')).save();
      return submitting(await deleted.follow('Review or undo'));
    },
  };

  it.each(Object.keys(SAVES))('is not repeated when the form for %s is sent again', async (kind) => {
    const { line, person, afterCommit, resend } = await twoProcesses();
    const press = await SAVES[kind](person);
    const earlier = await changeCount();
    line.cutAfter(COMMIT);
    const page = await press();
    const stillAway = await page.submit();
    for (const { status, text } of [page, stillAway])
      expect([status, text]).toEqual([
        503,
        expect.stringMatching(/^This may have been saved.*not be done twice.*enter it anew/),
      ]);

    const saved = await contentsOf(app.database);
    const next = await resend(stillAway);
    expect([next.status, next.message]).toEqual([200, NOT_AGAIN]);
    expect([await contentsOf(app.database), await changeCount()]).toEqual([saved, earlier + 1]);

    expect(afterCommit).toHaveBeenCalledTimes(earlier);
    line.mend();
    await vi.waitFor(() => expect(afterCommit).toHaveBeenCalledTimes(earlier + 1), 60_000);
  });

  it('does not overwrite what someone has put back meanwhile', async () => {
    const { line, person, resend } = await twoProcesses();
    const press = await SAVES['an edit'](person);
    line.cutAfter(COMMIT);
    const page = await press();
    await app.prisma.jobPost.update({ where: { id: 1 }, data: { title: 'Nurse' } });
    expect((await resend(page)).path).toBe('/JobPost/Details/1');
    expect(await app.rows('JobPost', 'title')).toEqual(['Driver', 'Nurse']);
  });

  it('is saved once by the form sent again, where it never arrived', async () => {
    const { line, person, afterCommit, resend } = await twoProcesses();
    const press = await SAVES['a new record'](person);
    line.cutBefore(COMMIT);
    const page = await press();
    expect([page.status, await changeCount()]).toEqual([503, 0]);
    expect((await resend(page)).message).toBe('Created the tech “Cy”.');
    expect((await resend(page)).message).toBe(NOT_AGAIN);
    expect([await app.rows('Tech', 'techName'), afterCommit.mock.calls.length]).toEqual([['Ann', 'Bob', 'Cy'], 1]);
  });

  it('leaves a saved record saved where the line fails just after', async () => {
    const { line, person } = await twoProcesses({ options: { hooks: { afterCommit: () => line.cut() } } });
    const answer = await (await SAVES['a new record'](person))();
    expect([answer.status, await changeCount()]).toEqual([303, 1]);
  });

  it('does not take a form for saved when only a record created on it is', async () => {
    const { line, person } = await twoProcesses();
    const form = (await person.open('/JobPost/Edit/1')).fill({ 'JobPost.Title': 'Matron' });
    const open = (await form.press('New job tag')).fill({ '_new.JobTag.Tag': 'Urgent' });
    line.cutAfter(COMMIT);
    const page = await open.press('Create and select');
    expect(page.status).toBe(503);
    line.mend();
    expect((await (await page.submit()).save()).message).toBe('Saved “Matron”. Title changed. 1 tag added.');
  });

  it("creates a record in place once, where the browser sends again what the page's script sent", async () => {
    const { line, person } = await twoProcesses();
    const form = await person.open('/JobPost/Edit/1');
    const open = (await form.press('New employer')).fill({ '_new.Employer.FullName': 'Dock' });
    const employers = await app.rows('Employer', 'fullName');
    line.cutAfter(COMMIT);
    const byScript = await person.post('/JobPost/Edit/1', [...open.fields(), ['_do', 'create']]);
    line.mend();
    const byBrowser = await open.press('Create and select');
    expect([byScript.status, byBrowser.selected('JobPost.EmployerId')]).toEqual([503, ['Dock']]);
    expect(await app.rows('Employer', 'fullName')).toEqual([...employers, 'Dock'].sort());
  });

  it('does not say of an import that nothing was imported', async () => {
    const { line, person } = await twoProcesses();
    const page = await preview(person, '/Tech/Import', 'Name\nCy\n');
    line.cutAfter(COMMIT);
    const answer = await page.press('Import');
    expect([answer.status, answer.text]).toEqual([503, expect.stringContaining('either all of it is saved or none')]);
    expect(await app.rows('Tech', 'techName')).toContain('Cy');
  });

  it('says that it cannot be known, where the schema keeps no history', async () => {
    const files = readSchemaFiles(projectFile('prisma/schema')).filter(({ path }) => !path.endsWith('joinery.prisma'));
    const open = (url) => openDatabase({ url, schema: toSchemaSource(files, provider) });
    const { line, person } = await twoProcesses({ open });
    const press = await SAVES['a delete'](person);
    line.cutAfter(COMMIT);
    const page = await press();
    expect(page.text).toMatch(/^This may have been saved.*keeps no history.*may be done twice/);
    line.mend();
    expect((await page.submit()).text).toMatch(/may well have gone through the first time/);
  });

  it('goes unnoticed where only that connection was lost', async () => {
    const { line, person, afterCommit } = await twoProcesses();
    const form = (await person.open('/Tech/Create')).fill({ 'Tech.TechName': 'Cy' });
    line.cutAfter(COMMIT, { staysCut: false });
    // On a machine too slow to find the change in time, there is an error page first.
    const answer = await form.submit();
    expect((answer.status === 503 ? await answer.submit() : answer).status).toBe(303);
    await vi.waitFor(() => expect(afterCommit).toHaveBeenCalledOnce(), 60_000);
    expect(await app.rows('Tech', 'techName')).toEqual(['Ann', 'Bob', 'Cy']);
  });
});
