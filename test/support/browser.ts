import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from './chromium.js';

const axe = readFileSync(createRequire(import.meta.url).resolve('axe-core/axe.min.js'), 'utf8');

export const PHONE = { viewport: { width: 375, height: 700 }, colorScheme: 'dark' };

/** Gives a function that opens a page of the app. Any error on the console fails the test. */
export function useBrowser(app) {
  let browser;
  beforeAll(async () => void (browser = await launchChromium()));
  afterAll(() => browser?.close());

  return async (path, options = {}) => {
    const context = await browser.newContext({
      baseURL: `http://127.0.0.1:${app.server.address().port}`,
      viewport: { width: 1200, height: 900 },
      ...options,
    });
    context.setDefaultTimeout(20_000);
    const page = await context.newPage();
    const errors = [];
    // Chromium also logs the status of a page that was refused on purpose.
    page.on(
      'console',
      (message) =>
        message.type() === 'error' && !/status of (401|409|422)/.test(message.text()) && errors.push(message.text()),
    );
    page.on('pageerror', (error) => errors.push(error.message));
    onTestFinished(async () => {
      await context.close();
      expect(errors).toEqual([]);
    });
    await page.goto(path);
    return Object.assign(page, {
      button: (name) => page.getByRole('button', { name, exact: true }).first(),
      box: (name) => page.getByRole('checkbox', { name, exact: true }),
      labelled: (name) =>
        page.getByLabel(name, { exact: true }).and(page.locator('input, select, textarea')).locator('visible=true'),
      async save() {
        await Promise.all([page.waitForEvent('load'), page.button('Save').click()]);
        return page.locator('[role=status], .summary li').first().innerText();
      },
    });
  };
}

export const eventually = (read) => expect.poll(read, { timeout: 20_000 });

/** No violation that axe-core finds, and no scrolling sideways. */
export async function expectAccessible(page) {
  await page.evaluate(axe);
  const { violations } = await page.evaluate(() => window.axe.run());
  const found = violations.map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 150)} ${nodes[0].failureSummary}`);
  const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  expect([page.url(), found, Math.max(overflow, 0)]).toEqual([page.url(), [], 0]);
}
