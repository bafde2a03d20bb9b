import { keyOf, pick, type Row } from '../../../model/fields/keys.js';
import type { Input, Reference } from '../../../model/schema/description.js';
import { isParty } from '../../../model/schema/relations.js';
import { lowerFirst } from '../../../model/schema/words.js';
import { describeCollidingRecords } from '../../../operations/merge/consent.js';
import { titleOfReferringRows } from '../../../operations/merge/references.js';
import type { ReportedCollision } from '../../../operations/merge/report.js';
import { inputDiffers } from '../../../operations/merge/values.js';
import { nameRows } from '../../../store/read/names.js';
import { nameReferencedDistinctly } from '../../../store/read/disambiguate.js';
import { findRows } from '../../../store/rows.js';
import { Session } from '../../../store/session.js';
import { toForeignKey } from '../../../store/sql/links.js';
import { distinct, groupBy, mapSeries, zip } from '../../../util/collections.js';
import { mergeNames } from '../../binding/merge-form.js';
import { truncateCell, valueCell } from '../cells.js';
import type { Option } from '../picker.js';
import type { MergeContext } from './comparison.js';

/** What the person must decide when merged records have colliding rows, such as a link to the same tag. */
export interface Questions {
  /** A radio group for each value that differs. `whose` names the merged records that have that value. */
  choices: { legend: string; name: string; options: (Option & { checked: boolean; whose: string })[] }[];
  /** Set if there are too many collisions to ask about: whether the duplicates' values win in the rest. */
  rest: { prefersLosers: boolean } | undefined;
  /** Checkboxes to confirm that colliding child records are the same, and may be merged too. */
  consents: (Option & { checked: boolean })[];
}

interface LabelledRecord {
  record: Row;
  label: string;
}

export async function loadQuestions(merge: MergeContext, records: LabelledRecord[]): Promise<Questions> {
  const { db, request, report } = merge;
  const byReference = groupBy(report.collisions.values(), ({ reference }) => reference);
  const choices = await mapSeries(byReference, ([reference, collisions]) =>
    loadChoices(merge, reference, collisions, reference.target === request.model ? records : []),
  );
  return {
    choices: choices.flat(),
    rest: report.hasUnlistedCollisions ? { prefersLosers: request.prefersDuplicates } : undefined,
    consents: [...report.countsByReference.values()]
      .filter((counts) => counts.needsConsent)
      .map((counts) => ({
        value: counts.name,
        label: `Yes, ${describeCollidingRecords(db, counts)} are the same, and become one`,
        checked: request.consents.includes(counts.name),
      })),
  };
}

async function loadChoices(
  { context, db }: MergeContext,
  reference: Reference,
  collisions: ReportedCollision[],
  records: LabelledRecord[],
): Promise<Questions['choices']> {
  const { model } = reference;
  const title = titleOfReferringRows(context.rights, reference);
  const rows = collisions.flatMap(({ row, questions }) => [
    row,
    ...[...questions.values()].flatMap(({ options }) => [...options.values()]),
  ]);
  const inputs = context.rights.inputsOf(model);
  const referenced = await nameReferencedDistinctly(db, inputs, rows);
  const ownNames = new Map(zip(rows, await nameRows(db, model, rows)));
  // A link is named by the records at its other ends. Any other row is named by its own label.
  const otherEnds = isParty(reference)
    ? inputs.filter((input) => input.reference && input.reference !== reference && isParty(input.reference))
    : [];
  const textOf = (input: Input, row: Row): string => truncateCell(valueCell(context, input, row, referenced)).text;
  const nameOf = (row: Row): string =>
    otherEnds.map((end) => textOf(end, row)).join(' – ') || (ownNames.get(row)?.label ?? '');
  const rowsByCollision = await mapSeries(collisions, (collision) => readCollidingRows(db, collision, records));
  return zip(collisions, rowsByCollision).flatMap(([{ row, questions }, storedRows]) =>
    [...questions].map(([name, { input, options, chosen }]) => ({
      legend: input ? `${title}, ${nameOf(row)}: ${lowerFirst(input.title)}` : `${title}: there can be only one`,
      name: mergeNames.answer + name,
      options: [...options].map(([value, source]) => ({
        value,
        label: (input ? textOf(input, source) : nameOf(source)) || '(empty)',
        checked: value === chosen,
        whose: input
          ? storedRows.flatMap(([label, stored]) => (inputDiffers(input, stored, source) ? [] : [label])).join(', ')
          : '',
      })),
    })),
  );
}

/** Reads the colliding rows as they are stored, each with the label of the merged record that it belongs to. */
async function readCollidingRows(
  db: Session,
  { reference, row, common }: ReportedCollision,
  records: LabelledRecord[],
): Promise<[string, Row][]> {
  const { model, fields } = reference;
  const keys = records.map(({ record }) => ({ ...pick(row, common), ...toForeignKey(reference, record) }));
  const found = await findRows(db, model, distinct([...fields, ...common]), keys);
  return zip(records, keys).flatMap(([{ label }, key]) =>
    found
      .filter((stored) => keyOf(fields, stored) === keyOf(fields, key))
      .map((stored): [string, Row] => [label, stored]),
  );
}
