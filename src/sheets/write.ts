import { stringify } from 'csv-stringify/sync';

/** Without it Excel reads UTF-8 as the local code page. */
export const BYTE_ORDER_MARK = '\uFEFF';

/** Text that already starts with apostrophes gets one more, so that an import can always take exactly one off. */
const LOOKS_LIKE_A_FORMULA = /^'*(\s*[=+\-@＝＋－＠]|[\t\r])/;
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/;
/** Where Excel expects semicolons, it starts a new cell at each one in the line, whatever the quotes. */
const FORMULA_WITHIN = /(?<=[;\t\n]\s*"*)(?='*[=+\-@＝＋－＠])/g;
const GUARD_WITHIN = /(?<=[;\t\n]\s*"*)'(?='*[=+\-@＝＋－＠])/g;

/** `isNumeric` says for each column whether a minus sign in it is that of a number. */
export function csvLines(rows: string[][], isNumeric: boolean[] = []): string {
  const guarded = rows.map((cells) =>
    cells.map((text, index) => (isNumeric[index] && NEGATIVE_NUMBER.test(text) ? text : guard(text))),
  );
  return stringify(guarded, { record_delimiter: '\r\n', quoted_match: /[\r\n;\t]|^\s|\s$/ });
}

function guard(text: string): string {
  return (LOOKS_LIKE_A_FORMULA.test(text) ? `'${text}` : text).replace(FORMULA_WITHIN, "'");
}

/** Takes off what keeps a spreadsheet from interpreting a cell: the apostrophes of an export, or `="0042"`. */
export function unguard(cell: string): string {
  if (!cell.includes("'")) return cell.replace(/^="(\d+)"$/, '$1');
  const text = cell.replace(GUARD_WITHIN, '');
  return text.startsWith("'") && LOOKS_LIKE_A_FORMULA.test(text) ? text.slice(1) : text;
}
