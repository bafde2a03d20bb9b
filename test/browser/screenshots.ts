// npm run screenshots: retakes the pictures of the manual from the sample data.

import { once } from 'node:events';
import { openAppDatabase, projectFile } from '../../src/app/database.js';
import { appPages } from '../../src/app/pages.js';
import { seed } from '../../src/app/seed/index.js';
import { standalone } from '../../src/index.js';
import { launchChromium } from '../support/chromium.js';
import { createSqlite } from '../support/database.js';

const TAGS = 'Job post,Tags\nNight porter,"First aid, Remote"\nPastry chef,Travl\n,Leadership\n';

const PICTURES = {
  async tech(page) {
    await page.goto('/Tech/Edit/1');
    await page.getByLabel('Job, North depot').selectOption('Electrician');
    await page.getByLabel('Phone extension, North depot').fill('2210');
  },
  async 'job-post'(page) {
    await page.goto('/JobPost/Edit/1');
    for (const name of ['Add Travel', 'Remove Remote']) await page.getByRole('button', { name }).click();
  },
  async filters(page) {
    await page.goto('/Enrollment?CourseId=1&CourseId=2&_open=1');
  },
  async matrix(page) {
    await page.goto('/JobPost/Matrix/JobTags');
    await page.getByLabel('Pastry chef – Part time').check();
  },
  async merge(page) {
    await page.goto('/Tech/Merge?Keys=1&Keys=3');
  },
  async copy(page) {
    await page.goto('/Tech/Create?_copy=1');
    await page.getByLabel('Name', { exact: true }).fill('Night shift');
  },
  async children(page) {
    await page.goto('/Employer/Edit/1');
    await page.locator('.link-table tbody tr:last-child input').first().fill('Night porter');
    await page.locator('.removal input').first().check();
  },
  async import(page) {
    await page.goto('/JobPost/Import/JobTags');
    await page.setInputFiles('#File', { name: 'tags.csv', mimeType: 'text/csv', buffer: Buffer.from(TAGS) });
    await page.getByRole('button', { name: 'Preview' }).click();
    await page.locator('#errors').waitFor();
  },
};

const database = createSqlite();
const opened = await openAppDatabase(database.url);
await seed(opened);
const server = standalone({ ...opened, ...appPages, logger: { info() {}, error: console.error } }).listen(
  0,
  '127.0.0.1',
);
await once(server, 'listening');
const browser = await launchChromium();
for (const [name, arrange] of Object.entries(PICTURES)) {
  const page = await browser.newPage({
    baseURL: `http://127.0.0.1:${server.address().port}`,
    viewport: { width: 1366, height: 800 },
  });
  await arrange(page);
  await page.screenshot({ path: projectFile(`docs/images/${name}.png`) });
}
await browser.close();
server.close();
await opened.prisma.$disconnect();
await database.drop();
