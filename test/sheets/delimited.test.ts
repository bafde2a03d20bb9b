import { parse } from 'csv-parse/sync';
import { stringify } from 'csv-stringify/sync';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readDelimited } from '../../src/sheets/delimited.js';
import { TextSet } from '../../src/util/packed-collections.js';

const cell = fc
  .array(fc.constantFrom('a', 'é', '😀', ',', ';', '"', '\n', ' '), { maxLength: 5 })
  .map((parts) => parts.join(''));

it('splits a text as csv-parse does, wherever its pieces end', () => {
  fc.assert(
    fc.property(
      fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { maxLength: 6 }),
      fc.nat(60),
      (rows, shift) => {
        // A piece has 32 kB, so this line ends just before the first does.
        const filler = 'x'.repeat(32 * 1024 - shift);
        const rest = stringify(rows, { record_delimiter: '\r\n', quoted_match: /\n/ });
        // csv-parse has no pieces, and is slow, so one letter stands for that line.
        const [, ...theirs] = parse(`x\r\n${rest}`, { relax_column_count: true }).map((cells) =>
          cells.map((one) => one.trim()),
        );
        const ours = [...readDelimited(Buffer.from(`${filler}\r\n${rest}`), undefined).tables[0].read()].flat();
        expect(ours.map(({ cells }) => cells)).toEqual([[filler], ...theirs.filter((cells) => cells.some(Boolean))]);
      },
    ),
    { seed: 13, numRuns: 300 },
  );
});

it('numbers texts as a Set orders them, across its pages and growth', () => {
  const texts = fc.sample(fc.string({ unit: 'grapheme', maxLength: 4 }), { seed: 13, numRuns: 20_000 });
  const [packed, plain] = [new TextSet(), [...new Set([...texts, 'x'.repeat(2 ** 21)])]];
  for (const text of [...texts, ...plain]) packed.add(text);
  expect([...packed]).toEqual(plain);
  expect(plain.map((text) => packed.numberOf(text))).toEqual([...plain.keys()]);
  expect(packed.has('never added')).toBe(false);
});
