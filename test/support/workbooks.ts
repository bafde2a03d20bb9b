// Workbooks as other programs write and read them.

import * as xlsx from '@e965/xlsx';
import { strToU8, zipSync } from 'fflate';

/** SheetJS leaves this to its caller. */
const escaped = (cell) => (typeof cell === 'string' ? cell.replace(/_(?=x[\da-f]{4}_)/gi, '_x005F_') : cell);

/** A sheet is its rows, or `{ rows, merges: ['A2:A3'], hiddenRows: [3], hiddenColumns: [0], isHidden }`. */
export function workbook(sheets, options, bookType = 'xlsx') {
  const book = xlsx.utils.book_new();
  for (const [name, given] of Object.entries(sheets)) {
    const {
      rows,
      merges = [],
      hiddenRows = [],
      hiddenColumns = [],
      isHidden,
    } = Array.isArray(given) ? { rows: given } : given;
    const sheet = Object.assign(xlsx.utils.aoa_to_sheet(rows.map((cells) => cells.map(escaped))), {
      '!merges': merges.map(xlsx.utils.decode_range),
      '!rows': [],
      '!cols': [],
    });
    for (const number of hiddenRows) sheet['!rows'][number - 1] = { hidden: true };
    for (const index of hiddenColumns) sheet['!cols'][index] = { hidden: true };
    xlsx.utils.book_append_sheet(book, sheet, name);
    if (isHidden) xlsx.utils.book_set_sheet_visibility(book, name, 1);
  }
  return xlsx.write(Object.assign(book, options), { type: 'buffer', bookType, bookSST: true });
}

/** For what SheetJS does not write. Its elements have the prefix `x:`, as those of some .NET libraries do. */
export function workbookOfXml(rows, sharedStrings = '') {
  const schemas = 'http://schemas.openxmlformats.org';
  const relations = (...targets) =>
    `<Relationships>${targets.map(([type, target]) => `<Relationship Id="${type}" Type="${schemas}/officeDocument/2006/relationships/${type}" Target="${target}"/>`).join('')}</Relationships>`;
  const prefixed = (xml) =>
    xml.replace(/<(\/?)/g, '<$1x:').replace(/^<x:\w+/, `$& xmlns:x="${schemas}/spreadsheetml/2006/main" xmlns:r="r"`);
  const parts = {
    '_rels/.rels': relations(['officeDocument', '/xl/book.xml']),
    'xl/_rels/book.xml.rels': relations(['worksheet', '/xl/worksheets/one.xml'], ['sharedStrings', 'texts.xml']),
    'xl/book.xml': prefixed('<workbook><sheets><sheet name="One" r:id="worksheet"/></sheets></workbook>'),
    'xl/worksheets/one.xml': prefixed(`<worksheet><sheetData>${rows}</sheetData></worksheet>`),
    'xl/texts.xml': prefixed(`<sst>${sharedStrings}</sst>`),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(xml)])));
}

/** The cells of the first sheet, as SheetJS sees them. */
export function cellsOf(bytes) {
  const book = xlsx.read(bytes, { dense: true, cellNF: true });
  return book.Sheets[book.SheetNames[0]]['!data'];
}
