// Puts into words how an imported file was understood and what it changes, for the preview page and the command.

import { joinAnd, lowerFirst, formatNumber, joinOr, upperFirst } from '../../../model/schema/words.js';
import { quoteCell } from '../../../sheets/sheet.js';
import { groupBy } from '../../../util/collections.js';
import { columnTitle, isLinkEnd } from '../../spreadsheets/columns.js';
import { formatColumn, isMapped, type MappedColumn } from '../columns/file-columns.js';
import type { ImportRequest } from '../request.js';
import { OUTCOMES, type CountWithExamples, type Example, type Outcome } from './outcome-counts.js';
import type { ImportReport } from './report.js';

const MAX_QUOTED_MARKS = 6;

/** Returns sentences such as "Read as: a grid, with job tags along the top." */
export function describeShape({ file, hasSeveralNamesInACell }: ImportReport, request: ImportRequest): string[] {
  const { model, link, choices } = request;
  const mapped = file?.allColumns.filter(isMapped) ?? [];
  const endColumns = mapped.filter((column) => isLinkEnd(column.mapsTo, request));
  const byEnd = groupBy(endColumns, (column) => column.mapsTo);
  const shapes: string[] = [];
  for (const [{ input }, columns] of byEnd) {
    const noun = lowerFirst(input.reference?.target.pluralTitle ?? '');
    const withNames = columns.filter(({ holdsMarks }) => !holdsMarks);
    if (withNames.length < columns.length) shapes.push(`a grid, with ${noun} along the top`);
    if (withNames.length > 1) shapes.push(`${noun} in ${withNames.length} numbered columns`);
    else if (withNames[0] && !link) shapes.push(`${noun} in the column ${quoteCell(withNames[0].heading)}`);
  }
  if (hasSeveralNamesInACell) shapes.push('several names in one cell');
  if (!link) shapes.unshift(`one ${lowerFirst(model.title)} on each line`);
  else if (byEnd.size < 2) return [];
  else if (shapes.length === 0) shapes.push('one link on each line');

  const sentences = [`Read as: ${shapes.join('; ')}.`];
  if (file && mapped.some(({ holdsMarks }) => holdsMarks)) {
    sentences.push(...describeMarks(file.marks));
    if (choices.replace) sentences.push('Only links that have a cell in the grid are removed.');
  }
  const filled = choices.fillDown && file ? file.fillable.map(({ heading }) => quoteCell(heading)) : [];
  if (filled.length > 0) sentences.push(`Empty cells under ${joinAnd(filled)} are filled from above.`);
  return sentences;
}

/** Whether the file has just one record or one link on each line, so that its shape needs no explanation. */
export function hasPlainShape({ file, hasSeveralNamesInACell }: ImportReport, { choices }: ImportRequest): boolean {
  const columns = file?.columns ?? [];
  const hasRepeatedColumns = new Set(columns.map((column) => column.mapsTo)).size < columns.length;
  const hasLinksOrMarks = columns.some((column) => column.mapsTo.link ?? column.holdsMarks);
  return !hasRepeatedColumns && !hasLinksOrMarks && !hasSeveralNamesInACell && !choices.fillDown;
}

function describeMarks(marks: Map<string, boolean>): string[] {
  return [true, false].flatMap((isYes) => {
    const matching = [...marks.keys()].filter((mark) => marks.get(mark) === isYes);
    const quoted = matching.slice(0, MAX_QUOTED_MARKS).map((mark) => (mark ? quoteCell(mark) : 'an empty cell'));
    return quoted.length > 0 ? [`${isYes ? 'Yes' : 'No'} is ${joinOr(quoted)}.`] : [];
  });
}

/** Says what the import guessed, assumed or ignored. */
export function listAssumptions({ file, notes, excludedByOnly }: ImportReport, { choices }: ImportRequest): string[] {
  const columns = file?.allColumns ?? [];
  const isGuessedField = ({ how, holdsMarks, ordinal, heading }: MappedColumn): boolean =>
    how === 'guessed' && !holdsMarks && ordinal === undefined && heading !== '';
  const guessed = columns.filter(isMapped).filter(isGuessedField);
  const ignored = columns.filter((column) => !isMapped(column) && column.how === 'chosen');
  const reason = choices.only === 'add' ? 'being there already' : 'not being there yet';
  const excluded = `${formatNumber(excludedByOnly)} ${excludedByOnly === 1 ? 'is' : 'are'} left alone for ${reason}.`;
  return [
    ...guessed.map((column) => `${quoteCell(column.heading)} is read as ${columnTitle(column.mapsTo)}.`),
    ...ignored.map((column) => `Column ${formatColumn(column)} is ignored, as chosen.`),
    ...notes,
    ...(excludedByOnly > 0 ? [excluded] : []),
  ];
}

interface Section {
  title: string;
  count: number;
  examples: Example[];
  /** Whether the section deserves a look after the import too, and not only in the preview. */
  isNotable?: boolean;
  caution?: string;
}

/** Lists what the import does. A match by name alone may be wrong, so those records get sections of their own. */
export function toSections({ records, links, matchedByName, created }: ImportReport): Section[] {
  const { changed, 'left alone': unchanged } = matchedByName;
  const linesMatchedByName = new Set([...changed.examples, ...unchanged.examples].map(({ line }) => line));
  const section = (title: string, { count, examples }: CountWithExamples): Section => ({ title, count, examples });
  const withoutMatchedByName = (outcome: Outcome, { count, examples }: CountWithExamples): Section => {
    const byName = outcome === 'changed' || outcome === 'left alone' ? matchedByName[outcome].count : 0;
    const others = examples.filter(({ line }) => byName === 0 || !linesMatchedByName.has(line));
    return { title: upperFirst(outcome), count: count - byName, examples: others };
  };
  const linkTitle = (outcome: Outcome): string => (records ? `Links ${outcome}` : upperFirst(outcome));
  const caution =
    'These lines have no ID, and are taken for the records that have their names. If any is a new record, choose to only add (--only add).';
  return [
    { ...section('Matched by name, and changed', changed), caution, isNotable: true },
    ...[...created].map(([model, names]) => ({ ...section(`${model.pluralTitle} created`, names), isNotable: true })),
    ...(records ? OUTCOMES.map((outcome) => withoutMatchedByName(outcome, records.byOutcome[outcome])) : []),
    section('Matched by name, and left alone', unchanged),
    ...(links ? OUTCOMES.map((outcome) => section(linkTitle(outcome), links.byOutcome[outcome])) : []),
  ].filter(({ count }) => count > 0);
}
