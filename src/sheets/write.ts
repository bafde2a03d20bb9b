import { stringify } from 'csv-stringify/sync';

/** Without it Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = '\uFEFF';

/** Text that already starts with apostrophes gets one more, so that an import can always take exactly one off. */
const LOOKS_LIKE_A_FORMULA = /^'*(\s*[=+\-@＝＋－＠]|[\t\r])/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/;
/** Where Excel expects semicolons, it starts a new cell at each one in the line, whatever the quotes. */
const FORMULA_WITHIN = /(?<=[;\t\n]\s*"*)(?='*[=+\-@＝＋－＠])/g;
const GUARD_WITHIN = /(?<=[;\t\n]\s*"*)'(?='*[=+\-@＝＋－＠])/g;

/** What an export writes. The text of a number, a date or a Boolean is the same in every language. */
export type WrittenCell = string | { kind: 'number' | 'date' | 'boolean'; text: string };

/** Ends a text that a workbook has no room for. An import does not read such a cell. */
export const CUT_SHORT = '… (too long for a cell)';

function csvLines(rows: WrittenCell[][]): string {
  const textOf = (cell: WrittenCell): string =>
    typeof cell === 'string'
      ? guard(cell)
      : cell.kind === 'number' && NEGATIVE_NUMBER.test(cell.text)
        ? cell.text
        : guard(cell.text);
  return stringify(
    rows.map((cells) => cells.map(textOf)),
    { record_delimiter: '\r\n', quoted_match: /[\r\n;\t]|^\s|\s$/ },
  );
}

/** The first row is the header. */
export async function* csvFile(batches: AsyncIterable<WrittenCell[][]>): AsyncGenerator<string> {
  let start = BYTE_ORDER_MARK;
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    yield start + csvLines(rows);
    start = '';
  }
}

function guard(text: string): string {
  return (LOOKS_LIKE_A_FORMULA.test(text) ? `'${text}` : text).replace(FORMULA_WITHIN, "'");
}

/** Takes off what keeps a spreadsheet from interpreting a cell: the apostrophes of an export, or `="0042"`. */
export function unguard(cell: string): string {
  if (!cell.includes("'")) return cell.startsWith('=') ? cell.replace(/^="(\d+)"$/, '$1') : cell;
  const text = cell.replace(GUARD_WITHIN, '');
  return text.startsWith("'") && LOOKS_LIKE_A_FORMULA.test(text) ? text.slice(1) : text;
}

/** Whether a spreadsheet, or an import, would take it for something else than the text that it is. */
export function needsGuarding(text: string): boolean {
  return guard(text) !== text;
}
