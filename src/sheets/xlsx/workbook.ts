import path from 'node:path';
import { IntList, TextList } from '../../util/packed-collections.js';
import { MEGABYTE, fileTooLarge, UnreadableFile } from '../limits.js';
import type { Table } from '../sheet.js';
import { Archive, damagedWorkbook, isXmlTrue } from './archive.js';
import { readStyles, TextCollector, type WorkbookData } from './cells.js';
import { readMergedRanges, readWorksheet } from './worksheet.js';

/** Limits for the formats that SheetJS converts. It holds a whole workbook in memory, at about 20 times its size. */
const MAX_CONVERTED_BYTES = 5 * MEGABYTE;
const MAX_CONVERTED_ROWS = 70_000;
const MAX_SHEETS = 200;

type Relationship = Record<'id' | 'type' | 'file', string>;

/** Opens a workbook as one table for each sheet. Only the shared strings and styles are read at this point. */
export async function readWorkbook(bytes: Buffer): Promise<Table[]> {
  const archive = bytes[0] === 0x50 ? await Archive.open(bytes) : undefined;
  const workbookFile = archive && findFile(await readRelationships(archive, ''), 'officeDocument');
  if (!archive || !workbookFile?.endsWith('.xml'))
    return readWorkbook(await convertToXlsx(bytes, archive?.unpackedSize() ?? bytes.length));

  const relationships = await readRelationships(archive, workbookFile);
  const sheets: { name: string; isHidden: boolean; file: string }[] = [];
  let uses1904Epoch = false;
  await archive.parse(workbookFile, {
    open(name, attributes) {
      if (name === 'workbookPr' && isXmlTrue(attributes.date1904)) uses1904Epoch = true;
      if (name !== 'sheet') return;
      const [, id] = Object.entries(attributes).find(([attribute]) => attribute.endsWith(':id')) ?? [];
      const file = relationships.find((entry) => entry.id === id && entry.type === 'worksheet')?.file;
      if (file) sheets.push({ name: attributes.name ?? '', isHidden: /hidden/i.test(attributes.state ?? ''), file });
    },
  });
  if (sheets.length > MAX_SHEETS) throw fileTooLarge(`has more than ${MAX_SHEETS} sheets`);
  const shared: WorkbookData = {
    sharedStrings: await readSharedStrings(archive, findFile(relationships, 'sharedStrings')),
    styles: await readStyles(archive, findFile(relationships, 'styles')),
    uses1904Epoch,
  };
  return sheets.map(({ file, ...sheet }) => {
    let mergedRanges: Promise<IntList> | undefined;
    return {
      ...sheet,
      async *read() {
        mergedRanges ??= readMergedRanges(archive, file);
        yield* readWorksheet(archive, file, shared, await mergedRanges);
      },
    };
  });
}

/** The files that a file in the archive refers to. With an empty `source`, those that the archive refers to. */
async function readRelationships(archive: Archive, source: string): Promise<Relationship[]> {
  const { dir, base } = path.posix.parse(source);
  const found: Relationship[] = [];
  await archive.parse(path.posix.join(dir, '_rels', `${base}.rels`), {
    open(_name, { Id: id = '', Type: type = '', Target: target = '' }) {
      found.push({ id, type: path.posix.basename(type), file: path.posix.resolve('/', dir, target).slice(1) });
    },
  });
  return found;
}

function findFile(relationships: Relationship[], type: string): string {
  return relationships.find((relationship) => relationship.type === type)?.file ?? '';
}

async function readSharedStrings(archive: Archive, file: string): Promise<TextList> {
  const [texts, collector] = [new TextList(), new TextCollector()];
  await archive.parse(file, {
    open: (name) => collector.open(name),
    text: (text) => collector.add(text),
    close: (name) => (name === 'si' ? void texts.add(collector.take()) : collector.close(name)),
  });
  return texts;
}

/** Converts the older and rarer formats (xls, xlsb, ods) to xlsx, so that only one reader is needed. */
async function convertToXlsx(bytes: Buffer, size: number): Promise<Buffer> {
  const message = 'A workbook of this kind can have at most 5 MB and 70,000 rows. Save it as xlsx or CSV.';
  const tooLargeError = new UnreadableFile(message, true);
  if (size > MAX_CONVERTED_BYTES) throw tooLargeError;
  const { read, write } = await import('#xlsx');
  try {
    const workbook = read(bytes, { dense: true, cellNF: true, cellStyles: true, sheetRows: MAX_CONVERTED_ROWS + 1 });
    const lengths = Object.values(workbook.Sheets).map((sheet) => sheet['!data']?.length ?? 0);
    if (Math.max(...lengths) > MAX_CONVERTED_ROWS) throw tooLargeError;
    return write(workbook, { type: 'buffer', bookType: 'xlsx' }) as Buffer;
  } catch (error) {
    throw error === tooLargeError ? tooLargeError : damagedWorkbook();
  }
}
