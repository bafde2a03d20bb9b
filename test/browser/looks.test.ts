import { describe, expect, it } from 'vitest';
import { seed } from '../../src/app/seed/index.js';
import { useBundledApp } from '../support/apps.js';
import { expectAccessible, PHONE, useBrowser } from '../support/browser.js';
import { useShop } from '../support/shop.js';

const LAPTOP = { viewport: { width: 1366, height: 800 } };
const LONG = 'A very long name, of the kind that classical music has: Donaudampfschifffahrtsgesellschaftskapitän';

const { visit, shop: openShop } = useShop();

function shop(path, options = LAPTOP) {
  const sql = `INSERT INTO playlist SELECT id + 100, '${LONG} ' || id FROM track WHERE id < 1000;
    INSERT INTO playlist_track SELECT playlist.id, track.id FROM playlist, track WHERE playlist.id > 100;
    UPDATE album SET title = 'Songs of a summer noon' WHERE id = 13`;
  return openShop(path, options, sql);
}

const isInSight = (locator) =>
  locator.evaluate((element) => {
    const { x, y, width, height } = element.getBoundingClientRect();
    return element.contains(document.elementFromPoint(x + width / 2, y + height / 2));
  });

const linesOf = (locator) =>
  locator.evaluate((element) => {
    const range = document.createRange();
    range.selectNodeContents(element);
    return new Set([...range.getClientRects()].map(({ bottom }) => Math.round(bottom))).size;
  });

describe.each([
  ['on a laptop', LAPTOP],
  ['on a phone', PHONE],
])('%s', (_, device) => {
  it('shows the bulk actions wherever a row is ticked', async () => {
    const page = await shop('/track', device);
    await page.locator('tbody .pick input').nth(15).check();
    expect([await page.evaluate(() => scrollY > 300), await isInSight(page.button('Continue'))]).toEqual([true, true]);
  });

  it('keeps Apply in view in the filters', async () => {
    const page = await shop('/track?_open=1', device);
    expect(await isInSight(page.button('Apply filters'))).toBe(true);
    await expectAccessible(page);
  });

  it('cuts no label of a matrix', async () => {
    for (const path of ['/track/Matrix/Playlist_track', '/playlist/Matrix/Playlist_track']) {
      const page = await shop(path, device);
      const cut = await page.locator('.matrix th').evaluateAll(
        (cells) =>
          cells.filter((cell) => {
            const range = document.createRange();
            range.selectNodeContents(cell.firstChild);
            const [text, box] = [range.getBoundingClientRect(), cell.getBoundingClientRect()];
            return text.left < box.left || text.right > box.right || text.top < box.top || text.bottom > box.bottom;
          }).length,
      );
      expect([await page.getByText(LONG).count(), cut]).toEqual([6, 0]);
    }
  });

  it('has no accessibility violation on the pages for finding', async () => {
    const page = await shop('/track', device);
    await page.getByText('Columns', { exact: true }).click();
    await expectAccessible(page);
    for (const path of [
      '_search?text=one',
      'album/Details/13',
      'playlist/Details/121',
      'invoice/Edit/51',
      'invoice?_open=1',
      'track/Matrix/Playlist_track?q=one',
    ]) {
      await page.goto(`/${path}`);
      await expectAccessible(page);
    }
  });
});

it('lets no chips squeeze the other columns, and breaks no date', async () => {
  const page = await shop('/track');
  const frame = page.locator('.table-frame');
  expect([
    await linesOf(page.locator('td[data-title=Album]').first()),
    await frame.evaluate((one) => one.scrollWidth - one.clientWidth),
  ]).toEqual([1, 0]);
  await page.setViewportSize({ width: 700, height: 800 });
  await page.goto('/invoice');
  expect(await linesOf(page.locator('td[data-title="Sold at"]').first())).toBe(1);
});

it('shows children as a table', async () => {
  const page = await shop('/artist/Details/1');
  expect([
    await page.locator('section tbody td:first-child').allInnerTexts(),
    await page.locator('.chips').count(),
  ]).toEqual([['Dawn', 'Dusk'], 0]);
});

it('puts short fields side by side where there is room, and Chosen first where there is not', async () => {
  const top = async (locator) => (await locator.boundingBox()).y;
  const wide = await shop('/customer/Edit/41');
  expect(await top(wide.labelled('Last name'))).toBe(await top(wide.labelled('First name')));
  const narrow = await visit('/playlist/Edit/31', PHONE);
  expect(await top(narrow.locator('.chosen'))).toBeLessThan(await top(narrow.locator('.available')));
});

describe('the bundled app', () => {
  const bundled = useBundledApp();
  const visitBundled = useBrowser(bundled);

  it('keeps its whole sidebar in view, however far a page is scrolled', async () => {
    await seed(bundled.opened, { reset: true });
    const page = await visitBundled('/JobPost?_open=1', LAPTOP);
    await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
    const links = await page.locator('.sidebar a').all();
    expect([await page.evaluate(() => scrollY > 0), await Promise.all(links.map(isInSight))]).toEqual([
      true,
      links.map(() => true),
    ]);
  });
});
