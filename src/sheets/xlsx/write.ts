// Streams an export as an xlsx workbook with one sheet. Strings are written inline, so none has to stay in memory.

import { PassThrough, Readable } from 'node:stream';
import yazl from 'yazl';
import { DAY_MS } from '../../model/fields/calendar.js';
import { truncate } from '../../model/schema/words.js';
import { columnLetter } from '../sheet.js';
import { TRUNCATION_SUFFIX, needsEscaping, type ExportCell } from '../write-csv.js';
import { EPOCHS } from './cells.js';

/** Excel's limits. */
const MAX_CELL_LENGTH = 32_767;
const MAX_NAME_LENGTH = 31;
const MAX_DIGITS = 15;

const XML_HEADER = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';
const SCHEMAS = 'http://schemas.openxmlformats.org';
const MAIN_NAMESPACE = `${SCHEMAS}/spreadsheetml/2006/main`;
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`;
const CONTENT_TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml';

/** The cell styles. Format 49 is Excel's "Text", which also keeps whatever is later typed into the cell as text. */
const STYLES = {
  general: 'numFmtId="0"',
  text: 'numFmtId="49"',
  literal: 'numFmtId="49" quotePrefix="1"',
  heading: 'numFmtId="49" quotePrefix="1" fontId="1" applyFont="1"',
  day: 'numFmtId="164"',
  minute: 'numFmtId="165"',
  second: 'numFmtId="166"',
  time: 'numFmtId="21"',
  whole: 'numFmtId="1"',
  cents: 'numFmtId="2"',
};
/** The custom number formats, whose ids start at 164. */
const DATE_PATTERNS = ['yyyy\\-mm\\-dd', 'yyyy\\-mm\\-dd\\ hh:mm', 'yyyy\\-mm\\-dd\\ hh:mm:ss'];
type StyleName = keyof typeof STYLES;
/** A cell refers to its style by the style's position in `STYLES`. */
const STYLE = Object.fromEntries(Object.keys(STYLES).map((name, index) => [name, index])) as Record<StyleName, number>;

/** The first row is the header. */
export async function* writeXlsx(title: string, batches: AsyncGenerator<ExportCell[][]>): AsyncGenerator<Buffer> {
  // Read the first batches now, so that an export which is refused fails before any byte is sent.
  const firstRows = [await batches.next(), await batches.next()].flatMap(({ done, value }) => (done ? [] : value));
  const zip = new yazl.ZipFile();
  const sheet = Readable.from(sheetXml(firstRows, batches), { objectMode: false });
  const output = new PassThrough();
  zip.outputStream.pipe(output);
  const fail = (error: Error): void => void output.destroy(error);
  sheet.on('error', fail);
  zip.on('error', fail);
  for (const [path, xml] of Object.entries(supportingFiles(title))) zip.addBuffer(Buffer.from(XML_HEADER + xml), path);
  zip.addReadStream(sheet, 'xl/worksheets/sheet1.xml');
  zip.end();
  try {
    yield* output as AsyncIterable<Buffer>;
  } finally {
    sheet.destroy();
  }
}

async function* sheetXml(firstRows: ExportCell[][], rest: AsyncIterable<ExportCell[][]>): AsyncGenerator<string> {
  const letters = (firstRows[0] ?? []).map((_, index) => columnLetter(index));
  const widths = letters.map((_, index) => {
    const longest = Math.max(...firstRows.slice(0, 200).map((row) => textOf(row[index]).length));
    return `<col min="${index + 1}" max="${index + 1}" width="${Math.min(Math.max(longest, 8) + 3, 60)}" customWidth="1"/>`;
  });
  let rowNumber = 0;
  const rowXml = (cells: ExportCell[]): string => {
    rowNumber++;
    const xml = cells.map((cell, index) => cellXml(cell, `${letters[index] ?? ''}${rowNumber}`, rowNumber === 1));
    return `<row r="${rowNumber}">${xml.join('')}</row>`;
  };
  const frozenHeader = '<pane ySplit="1" topLeftCell="A2" activePane="bottomLeft" state="frozen"/>';
  yield `${XML_HEADER}<worksheet xmlns="${MAIN_NAMESPACE}"><sheetViews><sheetView workbookViewId="0">${frozenHeader}</sheetView></sheetViews>`;
  yield `<cols>${widths.join('')}</cols><sheetData>${firstRows.map(rowXml).join('')}`;
  for await (const rows of rest) yield rows.map(rowXml).join('');
  yield '</sheetData></worksheet>';
}

function textOf(cell: ExportCell = ''): string {
  return typeof cell === 'string' ? cell : cell.text;
}

function cellXml(cell: ExportCell, reference: string, isHeading: boolean): string {
  const text = textOf(cell);
  if (text === '') return '';
  const kind = typeof cell === 'string' ? undefined : cell.kind;
  if (kind === 'boolean' && /^(true|false)$/.test(text))
    return `<c r="${reference}" t="b"><v>${Number(text === 'true')}</v></c>`;
  const number = kind === 'number' ? toNumberCell(text) : kind === 'date' ? toDateCell(text) : undefined;
  if (number) return `<c r="${reference}" s="${number.style}"><v>${number.value}</v></c>`;

  const style = isHeading ? STYLE.heading : needsEscaping(text) ? STYLE.literal : STYLE.text;
  const truncated =
    text.length > MAX_CELL_LENGTH
      ? truncate(text, MAX_CELL_LENGTH - TRUNCATION_SUFFIX.length).slice(0, -1) + TRUNCATION_SUFFIX
      : text;
  return `<c r="${reference}" s="${style}" t="inlineStr"><is><t${/^\s|\s$|\n/.test(text) ? ' xml:space="preserve"' : ''}>${escapeXml(truncated)}</t></is></c>`;
}

/** Returns undefined for a number with more digits than Excel keeps, which is then written as text. */
function toNumberCell(text: string): { value: string; style: number } | undefined {
  const [, whole, fraction = ''] = /^-?(0|[1-9]\d*)(?:\.(\d+))?$/.exec(text) ?? [];
  if (whole === undefined || (whole + fraction).replace(/^0+/, '').length > MAX_DIGITS) return undefined;
  return { value: text, style: fraction.length === 2 ? STYLE.cents : fraction ? STYLE.general : STYLE.whole };
}

/**
 * Converts a date or time to Excel's serial number. Returns undefined, so that it is written as text, for a date before
 * March 1900 (which Excel miscounts), a time with an offset, or a time finer than milliseconds.
 */
function toDateCell(text: string): { value: number; style: number } | undefined {
  const [, day, time, seconds] = /^(\d{4}-\d\d-\d\d)? ?(\d\d:\d\d(:\d\d(?:\.\d{1,3})?)?)?$/.exec(text) ?? [];
  if (day ? day < '1900-03-01' : !time) return undefined;
  const value = (Date.parse(`${day ?? '1899-12-30'}T${time ?? '00:00'}Z`) - EPOCHS[1900]) / DAY_MS;
  return { value, style: !day ? STYLE.time : !time ? STYLE.day : seconds ? STYLE.second : STYLE.minute };
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Characters that XML forbids are written like `_x0007_`, as is the underscore of text that resembles this. */
function escapeXml(text: string): string {
  return text.replace(
    /[&<>"\uFFFE\uFFFF]|[^\P{Cc}\t\n]|_(?=x[\da-fA-F]{4})/gu,
    (character) => ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}

/** Every file of the archive except the sheet itself, by path. */
function supportingFiles(title: string): Record<string, string> {
  const relations = (...targets: [type: string, target: string][]): string =>
    `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${targets.map(([type, target], index) => `<Relationship Id="rId${index + 1}" Type="${RELATIONS}/${type}" Target="${target}"/>`).join('')}</Relationships>`;
  const font = '<sz val="11"/><name val="Calibri"/></font>';
  const styles = Object.values(STYLES).map(
    (style) =>
      `<xf ${style} ${style.includes('fontId') ? '' : 'fontId="0" '}fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>`,
  );
  const name = truncate(title.replace(/[[\]:*?/\\']/g, ' ').trim(), MAX_NAME_LENGTH) || 'Sheet';
  return {
    '[Content_Types].xml': [
      `<Types xmlns="${SCHEMAS}/package/2006/content-types">`,
      '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>',
      '<Default Extension="xml" ContentType="application/xml"/>',
      `<Override PartName="/xl/workbook.xml" ContentType="${CONTENT_TYPE}.sheet.main+xml"/>`,
      `<Override PartName="/xl/worksheets/sheet1.xml" ContentType="${CONTENT_TYPE}.worksheet+xml"/>`,
      `<Override PartName="/xl/styles.xml" ContentType="${CONTENT_TYPE}.styles+xml"/></Types>`,
    ].join(''),
    '_rels/.rels': relations(['officeDocument', 'xl/workbook.xml']),
    'xl/workbook.xml': `<workbook xmlns="${MAIN_NAMESPACE}" xmlns:r="${RELATIONS}"><bookViews><workbookView/></bookViews><sheets><sheet name="${escapeXml(name)}" sheetId="1" r:id="rId1"/></sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': relations(['worksheet', 'worksheets/sheet1.xml'], ['styles', 'styles.xml']),
    'xl/styles.xml': [
      `<styleSheet xmlns="${MAIN_NAMESPACE}">`,
      `<numFmts count="${DATE_PATTERNS.length}">${DATE_PATTERNS.map((pattern, index) => `<numFmt numFmtId="${164 + index}" formatCode="${pattern}"/>`).join('')}</numFmts>`,
      `<fonts count="2"><font>${font}<font><b/>${font}</fonts>`,
      '<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>',
      '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>',
      '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>',
      `<cellXfs count="${styles.length}">${styles.join('')}</cellXfs>`,
      '<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>',
    ].join(''),
  };
}
