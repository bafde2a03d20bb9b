import path from 'node:path';
import { IntList, TextList } from '../../util/packed-collections.js';
import { MEGABYTE, tooLarge, UnreadableFile } from '../limits.js';
import type { Table } from '../sheet.js';
import { Archive, damaged, isSet } from './archive.js';
import { stylesOf, TextCollector, type Shared } from './cells.js';
import { mergesOf, Merging } from './merges.js';
import { linesOfSheet } from './worksheet.js';

/** SheetJS holds all of a workbook in memory, at some twenty times its size. */
const MAX_OTHER_BYTES = 5 * MEGABYTE;
const MAX_OTHER_ROWS = 70_000;
const MAX_SHEETS = 200;

/** Its sheets. Only the texts and formats that they share are read now. */
export async function readWorkbook(bytes: Buffer): Promise<Table[]> {
  const archive = bytes[0] === 0x50 ? await Archive.open(bytes) : undefined;
  const main = archive && (await relationsOf(archive, '')).find(({ type }) => type === 'officeDocument')?.part;
  if (!archive || !main?.endsWith('.xml'))
    return readWorkbook(await asXlsx(bytes, archive?.unpackedSize() ?? bytes.length));

  const relations = await relationsOf(archive, main);
  const partOf = (type: string): string => relations.find((relation) => relation.type === type)?.part ?? '';
  const sheets: { name: string; isHidden: boolean; part: string }[] = [];
  let isFrom1904 = false;
  await archive.parse(main, {
    open(name, attributes) {
      if (name === 'workbookPr' && isSet(attributes.date1904)) isFrom1904 = true;
      if (name !== 'sheet') return;
      const [, id] = Object.entries(attributes).find(([attribute]) => attribute.endsWith(':id')) ?? [];
      const part = relations.find((relation) => relation.id === id && relation.type === 'worksheet')?.part;
      if (part) sheets.push({ name: attributes.name ?? '', isHidden: /hidden/i.test(attributes.state ?? ''), part });
    },
  });
  if (sheets.length > MAX_SHEETS) throw tooLarge(`has more than ${MAX_SHEETS} sheets`);
  const shared: Shared = {
    texts: await sharedTexts(archive, partOf('sharedStrings')),
    styles: await stylesOf(archive, partOf('styles')),
    isFrom1904,
  };
  return sheets.map(({ part, ...sheet }) => {
    let merges: Promise<IntList> | undefined;
    return {
      ...sheet,
      async *read() {
        yield* linesOfSheet(archive, part, shared, new Merging(await (merges ??= mergesOf(archive, part))));
      },
    };
  });
}

/** The parts that a part, or with no name the archive itself, refers to. */
async function relationsOf(archive: Archive, of: string): Promise<{ id: string; type: string; part: string }[]> {
  const { dir, base } = path.posix.parse(of);
  const found: { id: string; type: string; part: string }[] = [];
  await archive.parse(path.posix.join(dir, '_rels', `${base}.rels`), {
    open(_name, { Id: id = '', Type: type = '', Target: target = '' }) {
      found.push({ id, type: path.posix.basename(type), part: path.posix.resolve('/', dir, target).slice(1) });
    },
  });
  return found;
}

async function sharedTexts(archive: Archive, part: string): Promise<TextList> {
  const [texts, collector] = [new TextList(), new TextCollector()];
  await archive.parse(part, {
    open: (name) => collector.open(name),
    text: (text) => collector.add(text),
    close: (name) => (name === 'si' ? void texts.add(collector.take()) : collector.close(name)),
  });
  return texts;
}

/** The older and rarer kinds (xls, xlsb, ods) are converted, so that there is one reader. */
async function asXlsx(bytes: Buffer, size: number): Promise<Buffer> {
  const refusal = new UnreadableFile(
    'A workbook of this kind can have at most 5 MB and 70,000 rows. Save it as xlsx or CSV.',
    true,
  );
  if (size > MAX_OTHER_BYTES) throw refusal;
  const { read, write } = await import('#xlsx');
  try {
    const workbook = read(bytes, { dense: true, cellNF: true, cellStyles: true, sheetRows: MAX_OTHER_ROWS + 1 });
    const lengths = Object.values(workbook.Sheets).map((sheet) => sheet['!data']?.length ?? 0);
    if (Math.max(...lengths) > MAX_OTHER_ROWS) throw refusal;
    return write(workbook, { type: 'buffer', bookType: 'xlsx' }) as Buffer;
  } catch (error) {
    throw error === refusal ? refusal : damaged();
  }
}
