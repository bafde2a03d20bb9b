import { Decimal } from '@prisma/client/runtime/client';
import { messageOf } from '../../util/setup-error.js';
import { InvalidValue, type FieldType } from './field-type.js';
import { JsonNull } from './json-null.js';

/** Prisma, the history and most app code walk a JSON value recursively, so a deeper one could overflow the stack. */
const MAX_JSON_DEPTH = 100;
/** Indenting multiplies a value's size by its depth. A value that needs more spaces than this stays on one line. */
const MAX_INDENTATION = 1_000_000;

const NUMBER = /-?\d[\d.e+-]*/gi;

export const jsonType: FieldType = {
  noun: 'JSON',
  handles: (field) => field.type === 'Json',

  parse(text) {
    let value: unknown;
    try {
      value = JSON.parse(text);
    } catch (error) {
      throw new InvalidValue(`must be valid JSON (${messageOf(error)})`);
    }
    if (isNestedTooDeeply(text)) throw new InvalidValue(`can be nested at most ${MAX_JSON_DEPTH} levels deep`);
    const inexact = findInexactNumber(text);
    if (inexact) throw new InvalidValue(`holds the number ${inexact}, which would be rounded: put it in quotes`);
    return value ?? JsonNull;
  },

  format(value) {
    if (value === JsonNull) return 'null';
    const compact = JSON.stringify(value);
    return measureNesting(compact).indentation > MAX_INDENTATION ? compact : JSON.stringify(value, null, 2);
  },
  control: () => ({ partial: 'textarea', attributes: { class: 'code', spellcheck: 'false' }, hint: 'JSON' }),
};

/** The first number in a JSON text that `JSON.parse` would round. */
export function findInexactNumber(json: string): string | undefined {
  for (const [token] of withoutStrings(json).matchAll(NUMBER)) if (!isExactAsFloat(token)) return token;
  return undefined;
}

export function isNestedTooDeeply(json: string): boolean {
  return json.length > MAX_JSON_DEPTH && measureNesting(json).depth > MAX_JSON_DEPTH;
}

/** The deepest nesting in a JSON text, and how many spaces indenting it would add. */
function measureNesting(json: string): { depth: number; indentation: number } {
  let [level, depth, indentation] = [0, 0, 0];
  for (const character of withoutStrings(json)) {
    if (character === '[' || character === '{') depth = Math.max(depth, ++level);
    else if (character === ']' || character === '}') level--;
    else if (character !== ',') continue;
    indentation += 2 * level;
  }
  return { depth, indentation };
}

function withoutStrings(json: string): string {
  return json.replace(/\\./g, '').replace(/"[^"]*"/g, '');
}

/** Prisma reads JSON numbers as floats, so an integer beyond the safe range may have been rounded on the way here. */
function isExactAsFloat(token: string): boolean {
  if (/^-?\d{1,15}$/.test(token)) return true;
  const number = Number(token);
  return new Decimal(token).equals(number) && (!/^-?\d+$/.test(token) || Number.isSafeInteger(number));
}
