// Writes CSV for exports. Text that a spreadsheet would run as a formula (CSV injection) is escaped with an apostrophe,
// which an import removes again.

import { stringify } from 'csv-stringify/sync';

/** Without a byte order mark, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = '\uFEFF';

/** Matches after leading apostrophes too. Such text gets one more, so an import can always remove exactly one. */
const LOOKS_LIKE_A_FORMULA = /^'*(\s*[=+\-@＝＋－＠]|[\t\r])/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/;
/** Where Excel expects semicolons, it starts a new cell at each one despite quotes, so a formula may start there. */
const INNER_FORMULA = /(?<=[;\t\n]\s*"*)(?='*[=+\-@＝＋－＠])/g;
const INNER_ESCAPE = /(?<=[;\t\n]\s*"*)'(?='*[=+\-@＝＋－＠])/g;

/** A cell of an export. The text of a number, a date or a Boolean does not depend on the locale. */
export type ExportCell = string | { kind: 'number' | 'date' | 'boolean'; text: string };

/** Ends a text that was too long for a workbook's cell. An import does not read a cell that ends with this. */
export const TRUNCATION_SUFFIX = '… (too long for a cell)';

function toCsvText(cell: ExportCell): string {
  if (typeof cell === 'string') return escapeFormula(cell);
  return cell.kind === 'number' && NEGATIVE_NUMBER.test(cell.text) ? cell.text : escapeFormula(cell.text);
}

/** Streams a CSV file. The first row is the header. */
export async function* writeCsv(batches: AsyncIterable<ExportCell[][]>): AsyncGenerator<string> {
  let prefix = BYTE_ORDER_MARK;
  for await (const rows of batches) {
    if (rows.length === 0) continue;
    const texts = rows.map((cells) => cells.map(toCsvText));
    yield prefix + stringify(texts, { record_delimiter: '\r\n', quoted_match: /[\r\n;\t]|^\s|\s$/ });
    prefix = '';
  }
}

function escapeFormula(text: string): string {
  return (LOOKS_LIKE_A_FORMULA.test(text) ? `'${text}` : text).replace(INNER_FORMULA, "'");
}

/** Removes what keeps a spreadsheet from interpreting a cell: an export's apostrophes, or the wrapper in `="0042"`. */
export function unescapeFormula(cell: string): string {
  if (!cell.includes("'")) return cell.startsWith('=') ? cell.replace(/^="(\d+)"$/, '$1') : cell;
  const text = cell.replace(INNER_ESCAPE, '');
  return text.startsWith("'") && LOOKS_LIKE_A_FORMULA.test(text) ? text.slice(1) : text;
}

/** Whether a spreadsheet would take the text for a formula, or an import would strip an apostrophe from it. */
export function needsEscaping(text: string): boolean {
  return escapeFormula(text) !== text;
}
