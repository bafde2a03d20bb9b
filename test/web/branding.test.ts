import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { projectFile } from '../../src/app/database.js';
import { joinery, joineryFastify, joineryFetch, serve, SetupError, standalone } from '../../src/index.js';
import { accentStyles } from '../../src/web/rendering/accent.js';
import { HOSTS, serving } from '../hosts/hosts-support.js';
import { useBundledApp } from '../support/apps.js';
import { Person } from '../support/person.js';
import { folderWith } from '../support/processes.js';

const app = useBundledApp();
const base = () => ({ prisma: app.prisma, schema: projectFile('prisma/schema') });
const hosted = (options) => ({ ...base(), authorize: () => true, ...options });

const LOGO = '<?xml version="1.0"?>\n<!-- Ours -->\n<svg viewBox="0 0 4 1" xmlns="http://www.w3.org/2000/svg"/>';
const STYLES = 'h1::before { content: "é"; }';
const file = (name, content) => path.join(folderWith({ [name]: content }), name);
const brand = () => ({ logo: file('a.svg', LOGO), accent: '#C05', stylesheet: pathToFileURL(file('a.css', STYLES)) });

async function expectBranded(page) {
  const got = async (element, name) => {
    const { type, text, body } = await page.person.agent.get(element.getAttribute(name)).expect(200);
    return [type, text ?? body.toString()];
  };
  const [accent, own] = page.all('link[rel=stylesheet]').slice(-2);
  expect(await got(page.find('.brand img'), 'src')).toEqual(['image/svg+xml', LOGO]);
  expect(await got(page.find('link[rel=icon]'), 'href')).toEqual(['image/svg+xml', LOGO]);
  expect(await got(accent, 'href')).toEqual(['text/css', expect.stringContaining('--accent-fill: #cc0055')]);
  expect(await got(own, 'href')).toEqual(['text/css', STYLES]);
  expect(page.all('style, [style]')).toEqual([]);
  expect(page.response.headers['content-security-policy']).toMatch(/^default-src 'none'(;[\w-]+ '(self|none)')+$/);
}

it.each(['Express 4, under a Router', 'Fastify', 'joineryFetch'])('is on pages and error pages in %s', async (host) => {
  const warnings = [];
  const logger = { info() {}, error: (_, message) => warnings.push(message) };
  const person = new Person(await HOSTS[host](hosted({ ...brand(), logger })));
  for (const page of ['Tech', 'Nothing', 'Tech/Edit/abc']) await expectBranded(await person.open(`/a/b/${page}`));
  expect(warnings).toEqual([]);
});

it('is on the sign-in page, for someone who is not signed in', async () => {
  await app.prisma.joineryAccount.create({ data: { name: 'ann', passwordHash: '', role: 'admin' } });
  const person = new Person(await serving(standalone({ ...base(), ...brand() })));
  const page = await person.open((await person.open('/Tech')).location);
  expect(page.texts('h1')).toEqual(['Sign in']);
  await expectBranded(page);
});

it('knows an image by its content, and gives a changed file a new address', async () => {
  const logoOf = async (logo) => {
    const person = new Person(await serving(joinery(hosted({ logo }))));
    const address = (await person.open('/')).find('.brand img').getAttribute('src');
    return { address, headers: (await person.open(address)).response.headers };
  };
  const png = (name) => readFileSync(projectFile(`docs/images/${name}.png`));
  const [first, second] = [await logoOf(file('a.jpg', png('tech'))), await logoOf(file('a.jpg', png('copy')))];
  expect(first.headers['content-type']).toBe('image/png');
  expect(first.headers['content-security-policy']).toContain('sandbox');
  expect(first.address).not.toBe(second.address);
});

describe('a bad value stops the start', () => {
  it.each([
    ['accent', () => 'purple', '`accent` is "purple". Give a colour as three or six hex digits'],
    ['accent', () => '#c05; } body { display: none', 'Give a colour'],
    ['accent', () => '#cc005580', 'Give a colour'],
    ['accent', () => 0xcc0055, '`accent` is not a text'],
    ['logo', () => 'nothing.png', 'nothing.png, which does not exist'],
    ['logo', () => 'file://brand/a.png', '`logo` is file://brand/a.png, which cannot be read'],
    ['logo', () => folderWith(), 'which is a folder'],
    ['logo', () => 'https://example.com/a.png', 'pages load nothing from elsewhere'],
    ['logo', () => file('a.png', ''), 'which is no PNG'],
    ['logo', () => file('a.svg', '<svg viewBox="0 0 1 1"/>'), 'nor an SVG with its xmlns'],
    ['logo', () => file('a.svg', `<!doctype html>${LOGO}`), 'which is no PNG'],
    ['logo', () => ({ src: '/a.png' }), '`logo` must be the path of a file'],
    ['stylesheet', () => '', '`stylesheet` must be the path of a file'],
    ['stylesheet', () => file('a.scss', STYLES), 'Give a .css file in UTF-8'],
    ['stylesheet', () => file('a.css', Buffer.from(STYLES, 'latin1')), 'Give a .css file in UTF-8'],
  ])('%s, case %#', (option, value, message) => {
    const start = () => joinery(hosted({ [option]: value() }));
    expect(start).toThrow(SetupError);
    expect(start).toThrow(message);
  });

  it.each([joineryFetch, joineryFastify, standalone, serve])('of $name', async (start) => {
    await expect(async () => start(hosted({ basePath: '/a', accent: 'red' }))).rejects.toThrow('`accent` is "red"');
  });
});

it('keeps text readable in both schemes, whatever the accent', () => {
  const variablesIn = (css) =>
    Object.fromEntries([...css.matchAll(/--([\w-]+): ([^;]+);/g)].map((all) => all.slice(1)));
  const schemesIn = (css) => css.split('@media (prefers-color-scheme: dark)').map(variablesIn);
  const [light, dark] = schemesIn(readFileSync(projectFile('public/css/base.css'), 'utf8').split('\n*,')[0]);
  const luminance = (colour) =>
    [...Buffer.from((colour.length === 4 ? colour.replace(/\w/g, '$&$&') : colour).slice(1), 'hex')]
      .map((value) => value / 255)
      .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4))
      .reduce((sum, value, channel) => sum + value * [0.2126, 0.7152, 0.0722][channel], 0.05);
  const pairs = [
    ...['page', 'surface', 'sunken', 'accent-wash'].map((background) => ['accent', background]),
    ...['text', 'muted', 'danger', 'warning'].map((text) => [text, 'accent-wash']),
    ['on-accent', 'accent-fill'],
    ['on-danger', 'danger'],
  ];
  const isReadable = (accent) => {
    const [ownLight, ownDark] = schemesIn(accentStyles(`#${accent.toString(16).padStart(6, '0')}`));
    for (const scheme of [
      { ...light, ...ownLight },
      { ...light, ...dark, ...ownLight, ...ownDark },
    ]) {
      for (const [text, background] of pairs) {
        const ratio = luminance(scheme[text]) / luminance(scheme[background]);
        expect(Math.max(ratio, 1 / ratio), `${text} on ${background}`).toBeGreaterThanOrEqual(4.5);
      }
    }
  };
  const examples = [[0], [0xffffff], [0x777777], [0xffff00], [0x0000ff]];
  fc.assert(fc.property(fc.integer({ min: 0, max: 0xffffff }), isReadable), { numRuns: 1000, examples });
});
