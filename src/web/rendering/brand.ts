// A host's logo, colour and styles. Pages may load nothing inline or from elsewhere, so Joinery serves each as a file.

import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { SetupError } from '../../util/setup-error.js';
import { accentStyles } from './accent.js';

export interface BrandOptions {
  /** The path of an image, to be shown beside the title and as the tab's icon. */
  logo?: string | URL;
  /** The colour of buttons, links and selections: `#6d28d9`. */
  accent?: string;
  /** The path of a CSS file, which is loaded after Joinery's own. */
  stylesheet?: string | URL;
}

interface BrandFile {
  /** The file's path among the assets. The path changes with the content, so a browser may cache it for good. */
  path: string;
  type: string;
  content: Buffer;
}

export type Brand = Record<keyof BrandOptions, BrandFile | undefined>;

/** An image is recognised by how it starts, since its name may be wrong. Browsers show no SVG without a namespace. */
const IMAGES = [
  { type: 'image/png', start: /^\x89PNG/ },
  { type: 'image/jpeg', start: /^\xff\xd8\xff/ },
  { type: 'image/gif', start: /^GIF8/ },
  { type: 'image/webp', start: /^RIFF.{4}WEBP/s },
  { type: 'image/avif', start: /^.{4}ftypavi/s },
  {
    type: 'image/svg+xml',
    start: /^(\xef\xbb\xbf)?\s*(?!<!DOCTYPE html)(<[?!][^]*?)?<svg\s[^>]*["']http:\/\/www\.w3\.org\/2000\/svg["']/i,
  },
];

export function loadBrand({ logo, accent, stylesheet }: BrandOptions): Brand {
  return {
    logo: logo === undefined ? undefined : logoFrom(logo),
    accent: accent === undefined ? undefined : brandFile('accent', 'text/css', Buffer.from(accentStyles(accent))),
    stylesheet: stylesheet === undefined ? undefined : stylesheetFrom(stylesheet),
  };
}

function logoFrom(location: unknown): BrandFile {
  const { file, content } = readOptionFile('logo', location);
  const text = content.toString('latin1');
  const image = IMAGES.find(({ start }) => start.test(text));
  if (image) return brandFile('logo', image.type, content);
  throw new SetupError(
    `\`logo\` is ${file}, which is no PNG, JPEG, GIF, WebP or AVIF image, nor an SVG with its xmlns.`,
  );
}

function stylesheetFrom(location: unknown): BrandFile {
  const { file, content } = readOptionFile('stylesheet', location);
  if (/\.css$/i.test(file) && isUtf8(content)) return brandFile('stylesheet', 'text/css', content);
  throw new SetupError(`\`stylesheet\` is ${file}. Give a .css file in UTF-8.`);
}

function readOptionFile(option: string, location: unknown): { file: string; content: Buffer } {
  const given = location instanceof URL ? location.href : location;
  if (typeof given !== 'string' || given === '') throw new SetupError(`\`${option}\` must be the path of a file.`);
  if (/^(https?:|data:|\/\/)/i.test(given))
    throw new SetupError(`\`${option}\` is a URL, but pages load nothing from elsewhere. Give the path of a file.`);
  let file = given;
  try {
    file = given.startsWith('file:') ? fileURLToPath(given) : path.resolve(given);
    return { file, content: readFileSync(file) };
  } catch (error) {
    const { code = '' } = error as NodeJS.ErrnoException;
    const why = { ENOENT: 'does not exist', EISDIR: 'is a folder' }[code] ?? `cannot be read (${code})`;
    throw new SetupError(`\`${option}\` is ${file}, which ${why}. Give the path of a file.`);
  }
}

function brandFile(name: string, type: string, content: Buffer): BrandFile {
  const version = createHash('sha256').update(content).digest('hex').slice(0, 12);
  return { path: `brand/${name}-${version}.${/\/(\w+)/.exec(type)?.[1] ?? ''}`, type, content };
}
