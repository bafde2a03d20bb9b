import { expect, it } from 'vitest';
import { eventually, expectAccessible, PHONE, useBrowser } from '../support/browser.js';
import { useTenants } from '../support/tenants.js';

const app = useTenants();
const visit = useBrowser(app);

const optionsOf = (page, name) => page.locator(`select[name="${name}"] option`).allTextContents();

it('refreshes a picker when a field that its choices depend on changes, and keeps all that was typed', async () => {
  app.usePolicies({
    Project: { choices: { labels: ({ record }) => ({ kind: record.kind }) } },
    Task: { choices: { assignee: ({ record }) => ({ memberships: { some: { projectId: record.projectId } } }) } },
  });
  const page = await visit('/Project/Edit/21');
  expect(await page.button('Update the choices').isVisible()).toBe(false);
  await page.labelled('Name').fill('Lake');
  await page.labelled('Kind').fill('house');
  await page.keyboard.press('Tab');
  await eventually(() => optionsOf(page, 'SelectedLabels')).toEqual(['High', 'Wet']);
  expect(await page.evaluate(() => document.activeElement.name)).toBe('Project.Closed');
  expect(await page.save()).toBe('Saved “Lake”. Name and kind changed.');

  await page.goto('/Task/Create');
  await page.labelled('Title').fill('Weed');
  await page.labelled('Project').selectOption('Shed');
  await eventually(() => optionsOf(page, 'Task.AssigneeId')).toEqual(['None', 'ann@acme.test']);
  await page.labelled('Assignee').selectOption('ann@acme.test');
  expect(await page.save()).toBe('Created the task “Weed”.');
});

it('keeps a typed password while the form is fetched anew', async () => {
  const page = await visit('/User/Edit/11');
  await page.labelled('Password').fill('abc');
  await eventually(() => page.locator('.save-bar').innerText()).toContain('Unsaved: Password');
  await page.button('New project').click();
  await page.button('Never mind').click();
  await page.button('New project').waitFor();
  expect(await page.locator('[data-retype]').count()).toBe(0);
  expect(await page.save()).toBe('Saved “ann@acme.test”. Password changed.');
  expect(await app.rows('User', 'passwordHash')).toContain('#cba');
});

it.each([
  ['wide and light', {}],
  ['on a phone and dark', PHONE],
])('has no accessibility violation on the pages of an action or a password (%s)', async (_, device) => {
  const run = ({ records, inputs, update }) => update(records, { assigneeId: inputs.assigneeId });
  app.use({ actions: { Task: { handOver: { inputs: ['assignee', { name: 'reason' }], run } } } });
  const page = await visit('/Task/Details/31', device);
  await expectAccessible(page);
  await page.button('Hand over').click();
  await page.labelled('Reason').fill('Leave');
  await page.keyboard.press('Enter');
  await page.locator('#changes').waitFor();
  await expectAccessible(page);

  await page.goto('/User/Edit/11');
  await page.labelled('Email').fill('');
  await page.labelled('Password').fill('abc');
  await page.save();
  await expectAccessible(page);
});
