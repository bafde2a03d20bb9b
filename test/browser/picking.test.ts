import { describe, expect, it } from 'vitest';
import { eventually, expectAccessible } from '../support/browser.js';
import { useShop } from '../support/shop.js';

const { app, shop, lines } = useShop();
const gym = () => app.column('SELECT track_id FROM playlist_track WHERE playlist_id = 31 ORDER BY 1');

describe('a search dropdown', () => {
  const open = async () => {
    const page = await shop('/invoice_line/Edit/61');
    return Object.assign(page, { track: page.labelled('Track') });
  };

  it.each(['Tab', 'Enter', 'Save'])('takes a name that is typed in full, on %s', async (key) => {
    const page = await open();
    await page.track.fill('one');
    if (key !== 'Save') await page.keyboard.press(key);
    await page.save();
    expect(await lines()).toEqual(['24x1']);
  });

  it('offers the exact match first', async () => {
    const page = await open();
    await page.track.fill('One');
    await page.getByRole('option', { name: 'One More' }).waitFor();
    expect((await page.locator('.suggestions li').allInnerTexts()).slice(0, 3)).toEqual([
      'One · Noon',
      'One More · Dawn',
      '16 Stones · Noon',
    ]);
  });

  it.each([
    ['Ride', 'More than one is called “Ride”. Choose from the list.'],
    ['Ston', 'Nothing is called just “Ston”. Choose from the list.'],
    ['Zither', 'Nothing matches “Zither”.'],
  ])('keeps "%s", which names no one record, as an error', async (text, error) => {
    const page = await open();
    await page.labelled('Quantity').fill('5');
    await page.track.fill(text);
    await page.button('Save').click();
    expect([await page.locator('.error').innerText(), await page.track.inputValue(), await lines()]).toEqual([
      error,
      text,
      ['25x1'],
    ]);
    await expectAccessible(page);
    await page.track.press('Escape');
    expect(await page.save()).toMatch(/Quantity changed/);
  });

  it('starts a new record with a name that it does not know', async () => {
    const page = await open();
    await page.track.fill('Zither');
    await page.button('New track').click();
    await page.button('Create and select').click();
    await page.getByText('It is selected below').first().waitFor();
    expect(await page.save()).toMatch(/Zither”\. Track changed/);
  });
});

describe('the two lists', () => {
  it('move one record on a double click', async () => {
    const page = await shop('/playlist/Edit/31');
    await page.button('Add Alone 1 · Noon').dblclick();
    await page.save();
    expect(await gym()).toEqual([21, 24, 1001]);
  });

  it('add all that match, shown or not', async () => {
    const page = await shop('/playlist/Edit/31');
    await page.labelled('Search tracks').fill('alone 2');
    await page.button('Add Alone 2 · Noon').waitFor();
    await page.button('Add all: Tracks').click();
    await page.getByText('Unsaved: Tracks +138').waitFor();
    expect(await page.save()).toBe('Saved “Gym”. 138 tracks added.');
  });

  it('take the exact match on Enter, whatever its accents', async () => {
    const page = await shop(
      '/track/Edit/25',
      {},
      `INSERT INTO playlist VALUES (33, 'Café au lait'), (34, 'A café'), (35, 'Café')`,
    );
    await page.labelled('Filter playlists').fill('cafe');
    expect(await page.locator('.available li').allInnerTexts()).toEqual(['Café', 'Café au lait', 'A café']);
    await page.keyboard.press('Enter');
    expect(await page.locator('.chosen li').allInnerTexts()).toEqual(['Café']);
  });

  it('filter a list through a relation', async () => {
    const page = await shop('/invoice_line');
    await page.getByText('Filter', { exact: true }).click();
    await page.labelled('Search tracks').fill('ride dawn');
    await page.button('Add Ride · Dawn').click();
    await page.button('Add Noon').click();
    await expectAccessible(page);
    await page.button('Apply filters').click();
    await page.waitForURL('**/invoice_line?Track_id=21&Track_id.Album_id=13');
    expect(await page.locator('.active-filters li').count()).toBe(2);
  });
});

it('warns before a name that has not been found is abandoned, and creates its record from a row', async () => {
  const page = await shop('/invoice/Edit/51');
  page.removeAllListeners('dialog').on('dialog', (dialog) => (page.dialogs.push(dialog.type()), dialog.dismiss()));
  await page.labelled('Track, Row 2').click();
  await page.keyboard.type('Zither');
  await page.getByRole('link', { name: 'Cancel' }).click({ noWaitAfter: true });
  await eventually(() => page.dialogs).toEqual(['beforeunload']);
  await page.button('New track').click();
  expect(await page.locator('fieldset.new-record input[type=text]').first().inputValue()).toBe('Zither');
});

it("takes a name that is left in a filter's picker, or says that it cannot", async () => {
  const page = await shop('/invoice_line?_open=1');
  await page.labelled('Search tracks').fill('Ride');
  await page.button('Apply filters').click();
  expect(await page.locator('.error').innerText()).toBe('Choose from the list, or clear this search.');
  await page.labelled('Search tracks').fill('16 stones');
  await page.button('Apply filters').click();
  await page.waitForURL('**/invoice_line?Track_id=25');
  expect(await page.locator('.records tbody tr').count()).toBe(1);
});

it('keeps ticks while another list is looked at, and previews again after a change of mind', async () => {
  const page = await shop('/track');
  await page.box('16 Stones').check();
  await page.goto('/album');
  await page.goto('/track');
  await page.labelled('What to do').selectOption('Link to playlists…');
  await page.button('Continue').click();
  await page.button('Add Gym').click();
  await page.button('Preview').click();
  await page.button('Add Sleep').click();
  await page.locator('.save-bar').getByText('Preview').click();
  await page.button('Add 2 links').click();
  await eventually(() => app.column('SELECT playlist_id FROM playlist_track WHERE track_id = 25 ORDER BY 1')).toEqual([
    31, 32,
  ]);
});
