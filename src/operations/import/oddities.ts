// What people keep in a spreadsheet besides its data, and would not expect to be imported.

import { allOf, lowered, numeral, shortened } from '../../model/schema/words.js';
import { holdsWholeNumbers } from '../../sheets/marks.js';
import { inQuotes, isFilled, shown, type Line, type Sheet } from '../../sheets/sheet.js';
import type { Target } from '../spreadsheets/columns.js';
import { HIDDEN_LINES } from './choices.js';
import { nameOf, type UsedColumn } from './file-columns.js';
import { ImportReport } from './report.js';

const TOTAL = '(?:grand |sub-? ?|zwischen|gesamt)?(?:totals?|totale|totaal|summe|summa|somme|gesamt|итого|合计|合計)';
const OF_TOTALS = new RegExp(String.raw`^${TOTAL}(?!\p{L})|\s${TOTAL}:?$|^(sum|average|mean|count):?$`, 'iu');
const MAX_LISTED = 5;

/** Is shown every line of a file, and warns. */
export class Oddities {
  private readonly hidden = { count: 0, first: [] as number[] };

  constructor(
    private readonly sheet: Sheet,
    private readonly used: UsedColumn[],
    private readonly target: Target,
    private readonly report: ImportReport,
  ) {}

  see({ number, cells, isHidden, hasSum }: Line): void {
    if (isHidden && this.hidden.count++ < MAX_LISTED) this.hidden.first.push(number);
    const isHeader = this.used.every(({ index, heading }) => shown(cells[index]) === heading);
    if (!isHeader && !hasSum && !OF_TOTALS.test(shown(cells.find(isFilled)))) return;
    const text = `Line ${number} looks like ${isHeader ? 'the header again' : 'a row of totals'}: ${inQuotes(cells.filter(isFilled).map(shown).join(', '))}.`;
    this.report.suspect(number, { text, skip: String(number) });
  }

  conclude(): void {
    const {
      hidden: { count, first },
      sheet,
      used,
      report,
    } = this;
    const lines = allOf([...first.map(String), ...(count > MAX_LISTED ? [`${numeral(count - MAX_LISTED)} more`] : [])]);
    if (count > 0) report.warn({ text: readThoughHidden('Line', lines, count), skip: HIDDEN_LINES });

    const hidden = used.filter(({ index }) =>
      sheet.header.hiddenColumns?.some(([from, to]) => index >= from && index <= to),
    );
    if (hidden.length > 0)
      report.warn({ text: readThoughHidden('Column', shortened(allOf(hidden.map(nameOf)), 200), hidden.length) });

    for (const { index, heading, column, keysOnly, holdsMarks } of this.target.link ? [] : used) {
      if (!column.link || keysOnly || holdsMarks || !holdsWholeNumbers(sheet.sample, index)) continue;
      const many = lowered(column.link.target.pluralTitle);
      report.warn({
        text: `The numbers under ${inQuotes(heading)} are read as IDs or names of ${many}. If they are counts, ignore that column.`,
      });
    }
  }
}

function readThoughHidden(noun: string, listed: string, count: number): string {
  return count === 1
    ? `${noun} ${listed} is hidden in the workbook, and is read all the same.`
    : `${noun}s ${listed} are hidden in the workbook, and are read all the same.`;
}
