// Finds the stored record that each line of a file is about.

import { validateCell } from '../binding/validate-cell.js';
import { groupBy, mapInTurn } from '../collections.js';
import { Sql } from '../dialects/sql.js';
import { keyOf, optionalKeyOf, pick, type Key, type Row } from '../fields/keys.js';
import { exportedText, textOf, type Texts } from '../fields/texts.js';
import type { Field, Input, Model } from '../schema/description.js';
import { isSubset } from '../schema/joins.js';
import { lowered, oneOf } from '../schema/words.js';
import { folded } from '../sheets/directory.js';
import type { Line } from '../sheets/sheet.js';
import { readerOf, walk } from '../store/read/walk.js';
import type { Session } from '../store/session.js';
import { equals } from '../store/sql/fragments.js';
import type { LineReader, ReadLine } from './line-reader.js';

export interface IdentifiedLine extends ReadLine {
  source: Line;
  /** That of a stored record, or the one that a new record is to have. */
  key?: Key;
  /** The same for all lines about one record. */
  identity?: string;
}

const MAX_LISTED = 10;

/** By key, if the file has its columns: an empty one then means a new record. Or else by what is unique, or by label. */
export async function identify(db: Session, model: Model, reader: LineReader, lines: IdentifiedLine[]): Promise<void> {
  // What `fill` gives, a file need not: an invoice's number is enough to find it within the person's own company.
  const fill = db.viewer.fillOf(model);
  const inFile = (fields: Field[]): Input[] =>
    model.inputs.filter((input) => reader.has(input) && isSubset(input.fields, fields));
  const lacking = (fields: Field[]): Field[] =>
    fields.filter((field) => !inFile(fields).some((input) => input.fields.includes(field)));
  const inputsFor = (fields: Field[]): Input[] =>
    lacking(fields).every(({ name }) => name in fill) ? inFile(fields) : [];
  const keyInputs = inputsFor(model.key);
  if (keyInputs.length > 0) {
    for (const line of lines)
      line.identity = line.key = await keyIn(model, keyInputs, line.texts, pick(fill, lacking(model.key)));
    await identifyAsExported(db, model, keyInputs, lines, equals(lacking(model.key), fill));
    return;
  }
  const isInFile = (inputs: Input[]): boolean => inputs.length > 0 && inputs.every((input) => reader.has(input));
  const uniqueFields = model.uniques.find((fields) => isInFile(inputsFor(fields)));
  const unique = uniqueFields && inputsFor(uniqueFields);
  // A record that is only called after its parents is not the one such record that they can have.
  const by = unique ?? model.formerLabels.find(isInFile);
  if (!by) return;

  const stored: { key: Key; texts: string[] }[] = [];
  for await (const rows of walk(
    readerOf(db),
    model,
    by.flatMap((input) => input.fields),
    () => equals(lacking(uniqueFields ?? []), fill),
  )) {
    for (const row of rows) stored.push({ key: keyOf(model.key, row), texts: by.map((input) => textOf(input, row)) });
  }
  const alike = groupBy(stored, ({ texts }) => JSON.stringify(texts.map(folded)));
  for (const line of lines.filter(({ texts }) => by.some(({ name }) => texts[name]))) {
    const cells = await mapInTurn(by, (input) => validateCell(input, line.texts[input.name] ?? '', undefined, false));
    // A cell that cannot be read names no record. Its error is reported with the rest of the line.
    if (cells.some(({ error }) => error)) continue;
    const texts = cells.map(({ cell }) => cell?.text ?? '');
    const namesakes = (alike.get(JSON.stringify(texts.map(folded))) ?? []).filter((record) =>
      isAlike(record.texts, texts),
    );
    const exact = namesakes.filter((record) => record.texts.every((text, index) => text.trim() === texts[index]));
    const [match, ...others] = exact.length > 0 ? exact : namesakes;
    line.key = match?.key;
    line.identity = match?.key ?? JSON.stringify(texts);
    // In a code, the case may be all that tells two records apart.
    if (match && exact.length === 0 && unique && Object.keys(line.texts).length > by.length) {
      const message = `“${texts.join(' ')}” is nearly “${match.texts.join(' ')}” (#${match.key}). Write it exactly so, or add a column for the ${lowered(model.key[0]?.title ?? 'ID')} and leave it empty.`;
      line.problems.push({ at: { input: by[0], item: line.number }, message });
      continue;
    }
    // A label in another case finds its record, but is no request to rename it.
    by.forEach(({ name }, index) => (line.texts[name] = match?.texts[index]?.trim() ?? line.texts[name] ?? ''));
    if (!match || others.length === 0) continue;
    const listed = [match, ...others].slice(0, MAX_LISTED).map(({ key }) => `#${key}`);
    const message = `“${texts.join(' ')}” is ambiguous: it could be ${oneOf(listed)}. Add a column with the ${lowered(model.key[0]?.title ?? 'ID')}.`;
    line.problems.push({ at: { input: by[0], item: line.number }, message });
  }
}

/** Cells are trimmed and parsed, so a key with spaces around it, or one that does not fit, would miss its own record. */
async function identifyAsExported(
  db: Session,
  model: Model,
  inputs: Input[],
  lines: IdentifiedLine[],
  scope: Sql,
): Promise<void> {
  const hasText = inputs.some(({ reference, fields: [{ type }] }) => !reference && type === 'String');
  const given = ({ verbatim, texts }: ReadLine): string[] =>
    inputs.map(({ name }) => verbatim[name] ?? texts[name] ?? '');
  const doubtful = lines.filter((line) => hasText || (line.key === undefined && given(line).every(Boolean)));
  if (doubtful.length === 0) return;
  const byText = groupBy(doubtful, (line) => JSON.stringify(given(line)));
  const exact = new Set<IdentifiedLine>();
  for await (const rows of walk(readerOf(db), model, [], () => scope)) {
    for (const row of rows) {
      const key = optionalKeyOf(model.key, row);
      const texts = inputs.map((input) => (input.reference ? textOf(input, row) : exportedText(input, row).trim()));
      for (const line of key === undefined ? [] : (byText.get(JSON.stringify(texts)) ?? [])) {
        if (line.key === key) exact.add(line);
        line.identity = exact.has(line) ? line.key : key;
      }
    }
  }
  for (const line of doubtful) line.key = line.identity;
}

/** `folded` goes by the start of a long text, as a label does. Here all of it is at hand. */
function isAlike(one: string[], other: string[]): boolean {
  const [a, b] = [one, other].map((texts) => texts.join(' ').replace(/\s+/g, '').normalize('NFC').toLowerCase());
  return a === b;
}

/** The key that the texts of its inputs make up, if they are all there and readable. */
export async function keyIn(model: Model, inputs: Input[], texts: Texts, known: Row = {}): Promise<Key | undefined> {
  const row = { ...known };
  for (const input of inputs)
    Object.assign(row, (await validateCell(input, texts[input.name] ?? '', undefined, false)).cell?.values);
  return optionalKeyOf(model.key, row);
}
