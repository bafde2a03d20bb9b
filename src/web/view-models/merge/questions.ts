import { keyOf, pick, type Row } from '../../../model/fields/keys.js';
import type { Input, Reference } from '../../../model/schema/description.js';
import { isParty } from '../../../model/schema/relations.js';
import { lowered } from '../../../model/schema/words.js';
import { sameness } from '../../../operations/merge/consent.js';
import { titleOfPointing } from '../../../operations/merge/pointers.js';
import { MergeReport, type Meeting } from '../../../operations/merge/report.js';
import type { MergeRequest } from '../../../operations/merge/request.js';
import { differs } from '../../../operations/merge/values.js';
import { nameRows } from '../../../store/read/names.js';
import { nameReferencedApart } from '../../../store/read/namesakes.js';
import { findRows } from '../../../store/rows.js';
import { Session } from '../../../store/session.js';
import { pointingAt } from '../../../store/sql/links.js';
import { distinct, groupBy, mapInTurn, zip } from '../../../util/collections.js';
import { mergeNames } from '../../binding/merge-form.js';
import { valueCell } from '../cells.js';
import type { ViewContext } from '../context.js';
import { brief } from '../list/rows.js';
import type { Option } from '../picker.js';

/** What the person decides where the records have the same link or child. */
export interface Questions {
  choices: { legend: string; name: string; options: (Option & { checked: boolean; whose: string })[] }[];
  /** Set where there are more than are shown: whether the values of the losers are taken there. */
  rest: { prefersLosers: boolean } | undefined;
  consents: (Option & { checked: boolean })[];
}

interface Labelled {
  record: Row;
  label: string;
}

export async function questionsOf(
  context: ViewContext,
  db: Session,
  request: MergeRequest,
  report: MergeReport,
  records: Labelled[],
): Promise<Questions> {
  const byReference = groupBy(report.meetings.values(), ({ reference }) => reference);
  const choices = await mapInTurn(byReference, ([reference, meetings]) =>
    choicesAbout(context, db, reference, meetings, reference.target === request.model ? records : []),
  );
  return {
    choices: choices.flat(),
    rest: report.hasUnasked ? { prefersLosers: request.prefersLosers } : undefined,
    consents: [...report.tallies.values()].flatMap((tally) =>
      tally.needsConsent
        ? [
            {
              value: tally.name,
              label: `Yes, ${sameness(db, tally)} are the same, and become one`,
              checked: request.consents.includes(tally.name),
            },
          ]
        : [],
    ),
  };
}

async function choicesAbout(
  context: ViewContext,
  db: Session,
  reference: Reference,
  meetings: Meeting[],
  records: Labelled[],
): Promise<Questions['choices']> {
  const { model } = reference;
  const title = titleOfPointing(context.rights, reference);
  const rows = meetings.flatMap(({ row, questions }) => [
    row,
    ...[...questions.values()].flatMap(({ options }) => [...options.values()]),
  ]);
  const inputs = context.rights.inputsOf(model);
  const referenced = await nameReferencedApart(db, inputs, rows);
  const own = new Map(zip(rows, await nameRows(db, model, rows)));
  // A link is known by its other ends.
  const ends = isParty(reference)
    ? inputs.filter((input) => input.reference && input.reference !== reference && isParty(input.reference))
    : [];
  const textOf = (input: Input, row: Row): string => brief(valueCell(context, input, row, referenced)).text;
  const nameOf = (row: Row): string => ends.map((end) => textOf(end, row)).join(' – ') || (own.get(row)?.label ?? '');
  const owned = await mapInTurn(meetings, (meeting) => rowsOfEach(db, meeting, records));
  return zip(meetings, owned).flatMap(([{ row, questions }, owners]) =>
    [...questions].map(([name, { input, options, chosen }]) => ({
      legend: input ? `${title}, ${nameOf(row)}: ${lowered(input.title)}` : `${title}: there can be only one`,
      name: mergeNames.answer + name,
      options: [...options].map(([value, source]) => ({
        value,
        label: (input ? textOf(input, source) : nameOf(source)) || '(empty)',
        checked: value === chosen,
        whose: input
          ? owners.flatMap(([label, stored]) => (differs(input, stored, source) ? [] : [label])).join(', ')
          : '',
      })),
    })),
  );
}

/** The rows that meet, as they are stored, each with the label of the record that has it. */
async function rowsOfEach(
  db: Session,
  { reference, row, common }: Meeting,
  records: Labelled[],
): Promise<[string, Row][]> {
  const { model, fields } = reference;
  const keys = records.map(({ record }) => ({ ...pick(row, common), ...pointingAt(reference, record) }));
  const found = await findRows(db, model, distinct([...fields, ...common]), keys);
  return zip(records, keys).flatMap(([{ label }, key]) =>
    found
      .filter((stored) => keyOf(fields, stored) === keyOf(fields, key))
      .map((stored): [string, Row] => [label, stored]),
  );
}
