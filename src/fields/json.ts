import { Decimal, JsonNull } from '@prisma/client/runtime/client';
import { messageOf } from '../setup-error.js';
import { InvalidValue, type FieldType } from './field-type.js';

const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.e+-]*/gi;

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
    const inexact = inexactNumberIn(text);
    if (inexact) throw new InvalidValue(`holds the number ${inexact}, which would be rounded: put it in quotes`);
    return value ?? JsonNull;
  },

  format: (value) => (value === JsonNull ? 'null' : JSON.stringify(value, null, 2)),
  control: () => ({ partial: 'textarea', attributes: { class: 'code', spellcheck: 'false' }, hint: 'JSON' }),
};

export function inexactNumberIn(json: string): string | undefined {
  return json.match(STRING_OR_NUMBER)?.find((token) => !token.startsWith('"') && !isExact(token));
}

/** Prisma reads JSON numbers as floats, so an integer beyond the safe range may have been rounded on the way here. */
function isExact(token: string): boolean {
  const number = Number(token);
  return new Decimal(token).equals(number) && (!/^-?\d+$/.test(token) || Number.isSafeInteger(number));
}
