import type { ContextRunner } from 'express-validator';
import { runAppRules } from '../binding/app-rules.js';
import { emptyDraft, type Editable } from '../binding/draft.js';
import { validateDraft } from '../binding/validate.js';
import { groupBy } from '../collections.js';
import { rowOfKey, type Key, type Row } from '../fields/keys.js';
import { textsOf } from '../fields/texts.js';
import type { Rights } from '../policies/rights.js';
import type { Model } from '../schema/description.js';
import { isSubset } from '../schema/joins.js';
import { lowered } from '../schema/words.js';
import type { Line } from '../sheets/sheet.js';
import { plainLabel } from '../store/read/names.js';
import { findByKey } from '../store/rows.js';
import type { Session } from '../store/session.js';
import type { RecordChange } from '../store/write/save-many.js';
import { identify, type IdentifiedLine } from './identify.js';
import { overStored, type LineReader, type ReadLine } from './line-reader.js';
import type { Report } from './report.js';

export interface RecordImport {
  model: Model;
  rights: Rights;
  /** What the Create form, or with a key the Edit form, may change. */
  editable(key: Key | undefined): Editable;
  rules: readonly ContextRunner[];
}

/** Turns lines into changes. Those that point at a record of their own model which is not there yet are `waiting`. */
export async function planRecords(
  db: Session,
  request: RecordImport,
  reader: LineReader,
  sources: Line[],
  report: Report,
): Promise<{ changes: RecordChange[]; waiting: IdentifiedLine[] }> {
  const { model } = request;
  const isWaiting = ({ problems }: ReadLine): boolean =>
    problems.length > 0 &&
    problems.every(({ at, isUnknownRecord }) => isUnknownRecord && at.input?.reference?.target === model);
  const all = groupBy(
    sources.map((source): IdentifiedLine => ({ ...reader.read(source), source })),
    isWaiting,
  );
  const lines = all.get(false) ?? [];
  await identify(db, model, reader, lines);
  const records = await findByKey(
    db,
    model,
    model.key,
    lines.flatMap(({ key }) => (key === undefined ? [] : [rowOfKey(model.key, key)])),
  );

  const changes: RecordChange[] = [];
  const firstLines = new Map<string, ReadLine>();
  for (const line of lines) {
    const { number, identity = `line ${number}`, problems } = line;
    const stored = records.get(line.key ?? '');
    const first = firstLines.get(identity) ?? line;
    firstLines.set(identity, first);
    if (JSON.stringify(first.texts) !== JSON.stringify(line.texts)) {
      problems.push({
        at: { item: number },
        message: `Line ${first.number} is about the same ${lowered(model.title)}, and says otherwise.`,
      });
    }
    const cells = problems.length === 0 && first === line ? await changedCells(request, line, stored, report) : [];
    reader.fail(problems);
    if (problems.length > 0) continue;

    const outcome = first !== line || (stored && cells.length === 0) ? 'left alone' : stored ? 'changed' : 'added';
    report.count(outcome, number, identity, cells, () =>
      [stored && plainLabel(model, stored), reader.cellsInWords(cells, !stored)].filter(Boolean).join(' – '),
    );
    if (outcome !== 'left alone') changes.push({ stored, cells, at: { item: number } });
  }
  return { changes, waiting: all.get(true) ?? [] };
}

/** Checks a line just as the form would be checked that said the same. */
async function changedCells(
  request: RecordImport,
  line: IdentifiedLine,
  stored: Row | undefined,
  report: Report,
): Promise<RecordChange['cells']> {
  const { model, rights, rules } = request;
  const { number: item, problems } = line;
  const editable = request.editable(stored && line.key);
  const given = model.inputs.filter(({ name }) => name in line.texts);
  const was = stored ? textsOf(given, stored) : {};
  const texts = overStored(was, line);

  for (const input of given.filter(
    (other) => !editable.inputs.includes(other) && texts[other.name] !== (was[other.name] ?? ''),
  )) {
    if (!isSubset(input.fields, model.key))
      report.notes.add(`The column ${input.title} cannot be changed, and is ignored.`);
    else if (!stored)
      problems.push({
        at: { input, item },
        message: `No ${lowered(model.title)} has this ${lowered(input.title)}. ${model.softDelete ? 'Restore it if it has been deleted, or leave this' : 'Leave it'} empty to add one.`,
      });
  }
  const draft = {
    ...emptyDraft(),
    was,
    texts: Object.fromEntries(
      Object.entries(texts).filter(([name]) => editable.inputs.some((input) => input.name === name)),
    ),
  };
  const broken = await runAppRules(rules, model, draft);
  const { edit, problems: invalid } = await validateDraft(draft, editable);
  const isChange = !stored || edit.cells.length > 0;
  // As on a form, a stored value that breaks a newer rule matters only once the record is changed.
  problems.push(
    ...[...invalid, ...(isChange ? broken : [])].map(({ at, message }) => ({ at: { ...at, item }, message })),
  );
  if (isChange && !rights.can(model, stored ? 'edit' : 'create')) {
    problems.push({
      at: { item },
      message:
        rights.whyImpossible(model, 'create') ??
        `You may not ${stored ? 'change' : 'add'} ${lowered(model.pluralTitle)}.`,
    });
  }
  return edit.cells;
}
