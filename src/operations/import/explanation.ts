// Says how a file was understood.

import { allOf, lowered, numeral, oneOf, raised } from '../../model/schema/words.js';
import { inQuotes } from '../../sheets/sheet.js';
import { groupBy } from '../../util/collections.js';
import { columnTitle, isEnd, type Column } from '../spreadsheets/columns.js';
import { isUsed, nameOf } from './file-columns.js';
import { ImportReport } from './report.js';
import type { ImportRequest } from './request.js';
import { OUTCOMES, Tally, type Example, type Outcome } from './tally.js';

const MAX_QUOTED = 6;

/** "A grid, with job tags along the top." */
export function shapeOf({ file, hasSeveralInACell }: ImportReport, { model, link, choices }: ImportRequest): string[] {
  const used = file?.layout.filter(isUsed) ?? [];
  const ends = groupBy(
    used.filter(({ column }) => isEnd(column, { model, link })),
    ({ column }) => column,
  );
  const many = ({ input }: Column): string => lowered(input.reference?.target.pluralTitle ?? '');
  const shapes = [...ends].flatMap(([column, own]) => {
    const [marks, names] = [own.filter(({ holdsMarks }) => holdsMarks), own.filter(({ holdsMarks }) => !holdsMarks)];
    return [
      ...(marks.length > 0 ? [`a grid, with ${many(column)} along the top`] : []),
      ...(names.length > 1 ? [`${many(column)} in ${names.length} numbered columns`] : []),
      ...(names.length === 1 && !link ? [`${many(column)} in the column ${inQuotes(names[0]?.heading ?? '')}`] : []),
    ];
  });
  if (hasSeveralInACell) shapes.push('several names in one cell');
  if (!link) shapes.unshift(`one ${lowered(model.title)} on each line`);
  else if (ends.size < 2) return [];
  else if (shapes.length === 0) shapes.push('one link on each line');

  const filled = choices.fillDown ? (file?.fillable ?? []) : [];
  const isGrid = used.some(({ holdsMarks }) => holdsMarks);
  return [
    `Read as: ${shapes.join('; ')}.`,
    ...(isGrid ? marksInWords(file?.marks ?? new Map<string, boolean>()) : []),
    ...(isGrid && choices.replace ? ['Only links that have a cell in the grid are removed.'] : []),
    ...(filled.length > 0
      ? [`Empty cells under ${allOf(filled.map(({ heading }) => inQuotes(heading)))} are filled from above.`]
      : []),
  ];
}

/** Whether it has one record or one link on each line, and nothing more. */
export function isPlain({ file, hasSeveralInACell }: ImportReport, { choices }: ImportRequest): boolean {
  const columns = file?.columns ?? [];
  const isOnce = new Set(columns.map(({ column }) => column)).size === columns.length;
  return (
    isOnce &&
    !hasSeveralInACell &&
    !choices.fillDown &&
    !columns.some(({ column, holdsMarks }) => column.link ?? holdsMarks)
  );
}

function marksInWords(marks: Map<string, boolean>): string[] {
  return [true, false].flatMap((meaning) => {
    const own = [...marks]
      .filter(([, isYes]) => isYes === meaning)
      .map(([mark]) => (mark ? inQuotes(mark) : 'an empty cell'));
    return own.length > 0 ? [`${meaning ? 'Yes' : 'No'} is ${oneOf(own.slice(0, MAX_QUOTED))}.`] : [];
  });
}

/** What was guessed or assumed. A plain file has none. */
export function notesOf(report: ImportReport, { choices: { only } }: ImportRequest): string[] {
  const guesses = (report.file?.layout ?? [])
    .filter(isUsed)
    .filter(
      ({ how, holdsMarks, ordinal, heading }) => how === 'guessed' && !holdsMarks && ordinal === undefined && heading,
    );
  const ignored = (report.file?.layout ?? []).filter((column) => !isUsed(column) && column.how === 'chosen');
  const { passedOver } = report;
  return [
    ...guesses.map(({ heading, column }) => `${inQuotes(heading)} is read as ${columnTitle(column)}.`),
    ...ignored.map((column) => `Column ${nameOf(column)} is ignored, as chosen.`),
    ...report.notes,
    ...(passedOver > 0
      ? [
          `${numeral(passedOver)} ${passedOver === 1 ? 'is' : 'are'} left alone for ${only === 'add' ? 'being there already' : 'not being there yet'}.`,
        ]
      : []),
  ];
}

export interface Section {
  title: string;
  count: number;
  examples: Example[];
  /** Whether it needs a second look even after the import. */
  isNotable?: boolean;
  caution?: string;
}

/** What the file does, in lists. The records that were found by name alone come first, and apart. */
export function sectionsOf({ records, links, byName, created }: ImportReport): Section[] {
  const named = [byName.changed, byName['left alone']];
  const namedLines = new Set(named.flatMap(({ examples }) => examples.map(({ line }) => line)));
  const ofTally = (tally: Tally | undefined, titleOf: (outcome: Outcome) => string): Section[] =>
    OUTCOMES.flatMap((outcome) => {
      if (!tally) return [];
      const apart =
        tally === records && (outcome === 'changed' || outcome === 'left alone') ? byName[outcome].count : 0;
      const examples = tally.of[outcome].examples.filter(({ line }) => apart === 0 || !namedLines.has(line));
      return [{ title: titleOf(outcome), count: tally.of[outcome].count - apart, examples }];
    });
  const caution =
    'These lines have no ID, and are taken for the records that have their names. If any is a new record, choose to only add (--only add).';
  return [
    {
      title: 'Matched by name, and changed',
      count: byName.changed.count,
      examples: byName.changed.examples,
      caution,
      isNotable: true,
    },
    ...[...created].map(([{ pluralTitle }, { count, examples }]) => ({
      title: `${pluralTitle} created`,
      count,
      examples,
      isNotable: true,
    })),
    ...ofTally(records, raised),
    {
      title: 'Matched by name, and left alone',
      count: byName['left alone'].count,
      examples: byName['left alone'].examples,
    },
    ...ofTally(links, (outcome) => (records ? `Links ${outcome}` : raised(outcome))),
  ].filter(({ count }) => count > 0);
}
