// Names as `prisma db pull` gives them, since addresses and form fields are made of them.

import { titleOf } from '../../model/schema/words.js';

const RESERVED =
  /^(PrismaClient|Prisma|String|Int|BigInt|Float|Decimal|Boolean|DateTime|Json|Bytes|async|await|break|case|catch|class|const|continue|debugger|default|delete|do|else|enum|export|extends|false|finally|for|function|if|implements|import|in|instanceof|interface|let|new|null|package|private|protected|public|return|super|switch|this|throw|true|try|typeof|using|var|void|while|with|yield)$/;

export function sanitised(name: string): string {
  return name.replace(/^[^a-z]+/i, '').replace(/\W/gu, '_');
}

/** For models and enums. */
export function typeName(name: string): string {
  return RESERVED.test(sanitised(name)) ? `Renamed${sanitised(name)}` : sanitised(name);
}

/** Hands out each name once. Where Prisma would give up on a name or give it twice, it gets a number. */
export class Names {
  private readonly taken = new Set<string>();

  take(wanted: string, otherwise = wanted): string {
    let name = wanted;
    for (let number = wanted ? 2 : 1; !name || this.taken.has(name); number++)
      name = `${wanted || otherwise}_${number}`;
    this.taken.add(name);
    return name;
  }
}

/** The pages call it by its own name where too little of that is left in the schema's. */
export function titleComment(original: string, title = titleOf): string[] {
  const isMangled = /^[^\p{L}]*\p{N}|(?![a-z])\p{L}/iu.test(original) || !sanitised(original);
  return isMangled && original.trim()
    ? [`/// @joinery.title(${JSON.stringify(title(original.replace(/\s+/g, ' ')))})`]
    : [];
}

export function mapping(attribute: '@map' | '@@map', name: string, original: string): string {
  return name === original ? '' : `${attribute}(${JSON.stringify(original)})`;
}
