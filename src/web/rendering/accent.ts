// Turns a host's accent colour into the variables of public/css/base.css. Buttons get the exact colour. For text the
// colour may be too pale or too dark, so there it is mixed with black or white until it can be read.

import { SetupError } from '../../util/setup-error.js';

type Colour = number[];

const BLACK = [0, 0, 0];
const WHITE = [255, 255, 255];
/** The contrast ratio that WCAG asks of text at level AA. */
const MIN_CONTRAST = 4.5;
/** The accent's share in the background of a selection. With more, muted text would be hard to read there. */
const SELECTION_TINT = 0.11;

/** `--surface` and `--sunken` of each scheme. Text that is readable on `--sunken` is readable on the page too. */
const LIGHT = { surface: WHITE, sunken: [0xef, 0xed, 0xe8], ink: BLACK };
const DARK = { surface: [0x1f, 0x22, 0x21], sunken: [0x29, 0x2d, 0x2b], ink: WHITE };

export function accentStyles(accent: unknown): string {
  const fill = parseColour(accent);
  const takesWhite = contrast(fill, WHITE) >= MIN_CONTRAST;
  return `:root {
  --accent-fill: ${hex(fill)};
  --on-accent: ${hex(takesWhite ? WHITE : BLACK)};
  --accent-hover: brightness(${takesWhite ? 0.9 : 1.1});
  ${variablesFor(fill, LIGHT)}
}
@media (prefers-color-scheme: dark) {
  :root { ${variablesFor(fill, DARK)} }
}
`;
}

function variablesFor(colour: Colour, { surface, sunken, ink }: typeof LIGHT): string {
  const shades = Array.from({ length: 101 }, (_, percent) => mix(colour, ink, percent / 100));
  const readableOn = (...backgrounds: Colour[]): Colour =>
    shades.find((shade) => backgrounds.every((background) => contrast(shade, background) >= MIN_CONTRAST)) ?? ink;
  // The background is mixed from a readable shade. A pale accent would leave a selected row looking like the others.
  const wash = mix(surface, readableOn(sunken), SELECTION_TINT);
  return `--accent: ${hex(readableOn(sunken, wash))}; --accent-wash: ${hex(wash)};`;
}

function parseColour(text: unknown): Colour {
  if (typeof text !== 'string' || !/^#([\da-f]{3}){1,2}$/i.test(text)) {
    const given = typeof text === 'string' ? `"${text}"` : 'not a text';
    throw new SetupError(`\`accent\` is ${given}. Give a colour as three or six hex digits, such as "#6d28d9".`);
  }
  const digits = text.length === 4 ? text.replace(/\w/g, '$&$&') : text;
  return [...Buffer.from(digits.slice(1), 'hex')];
}

function hex(colour: Colour): string {
  return `#${Buffer.from(colour).toString('hex')}`;
}

function mix(from: Colour, to: Colour, share: number): Colour {
  return from.map((value, channel) => Math.round(value + ((to[channel] ?? 0) - value) * share));
}

function contrast(one: Colour, other: Colour): number {
  const ratio = (luminance(one) + 0.05) / (luminance(other) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

function luminance(colour: Colour): number {
  const [red = 0, green = 0, blue = 0] = colour
    .map((value) => value / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}
