// Helpers that lay out scaffolded code as Prettier would.

const MAX_WIDTH = 120;

export function quote(text: string): string {
  return `'${text}'`;
}

/** Puts the items on one line if they fit, and otherwise one per line. `before` ends with the opening bracket. */
export function formatList(before: string, items: string[], after: string, separator = ','): string {
  const gap = before.endsWith('{') && items.length > 0 ? ' ' : '';
  const line = `${before}${gap}${items.join(`${separator} `)}${gap}${after}`;
  if (line.length <= MAX_WIDTH) return line;
  const [indent = ''] = /^ */.exec(before) ?? [];
  return [before, ...items.map((item) => `${indent}  ${item}${separator}`), indent + after].join('\n');
}

export function joinLines(...parts: (string | string[])[]): string {
  return `${parts.flat().join('\n')}\n`;
}
