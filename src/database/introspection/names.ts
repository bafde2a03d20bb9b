// Names models, fields and enums as `prisma db pull` does, so that URLs and form fields stay the same after a pull.

import { humanize } from '../../model/schema/words.js';

const RESERVED =
  /^(PrismaClient|Prisma|String|Int|BigInt|Float|Decimal|Boolean|DateTime|Json|Bytes|async|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|super|switch|this|throw|true|try|typeof|using|var|void|while|with|yield)$/;

export function sanitizeName(name: string): string {
  return name.replace(/^[^a-z]+/i, '').replace(/\W/gu, '_');
}

/** Returns the name for a model or an enum, which must not be a reserved word. */
export function toTypeName(name: string): string {
  return RESERVED.test(sanitizeName(name)) ? `Renamed${sanitizeName(name)}` : sanitizeName(name);
}

/** Hands out unique names. A name that is empty or already taken gets a number. */
export class UniqueNames {
  private readonly taken = new Set<string>();

  take(wanted: string, fallback = wanted): string {
    let name = wanted;
    for (let number = wanted ? 2 : 1; !name || this.taken.has(name); number++) name = `${wanted || fallback}_${number}`;
    this.taken.add(name);
    return name;
  }
}

/** Returns a title annotation with the original name, if sanitising that name loses letters or leading digits. */
export function titleAnnotation(original: string, toTitle = humanize): string[] {
  const isMangled = /^[^\p{L}]*\p{N}|(?![a-z])\p{L}/iu.test(original) || !sanitizeName(original);
  if (!isMangled || !original.trim()) return [];
  return [`/// @joinery.title(${JSON.stringify(toTitle(original.replace(/\s+/g, ' ')))})`];
}

/** Returns the attribute that maps a Prisma name to the database's name, or '' if the two are equal. */
export function mapAttribute(attribute: '@map' | '@@map', name: string, original: string): string {
  return name === original ? '' : `${attribute}(${JSON.stringify(original)})`;
}
