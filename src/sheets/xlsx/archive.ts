// An xlsx workbook is a zip archive of XML files. This opens the archive and streams each file through a SAX parser.

import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { MAX_FILE_BYTES, MEGABYTE, fileTooLarge, UnreadableFile } from '../limits.js';

/** Sheets are streamed, so they may be larger than the other files, which may be held in memory. */
const MAX_SHEET_BYTES = 500 * MEGABYTE;
const MAX_ENTRIES = 10_000;

/** Callbacks for the XML parser. Element names are passed without their namespace prefix. */
export interface XmlHandlers {
  open?: (name: string, attributes: Record<string, string | undefined>) => void;
  text?: (text: string) => void;
  close?: (name: string) => void;
}

export function damagedWorkbook(): UnreadableFile {
  return new UnreadableFile('This workbook is damaged, or protected by a password. Open it and save it anew, as xlsx.');
}

export class Archive {
  private constructor(
    private readonly zip: yauzl.ZipFile,
    private readonly entries: Map<string, yauzl.Entry>,
  ) {}

  /** Rejects an archive that unpacks too large. Its declared sizes can be trusted, because yauzl enforces them. */
  static async open(bytes: Buffer): Promise<Archive> {
    const entries = new Map<string, yauzl.Entry>();
    let zip: yauzl.ZipFile;
    try {
      zip = await yauzl.fromBufferPromise(bytes);
      if (zip.entryCount > MAX_ENTRIES) throw damagedWorkbook();
      for await (const entry of zip.eachEntry()) entries.set(entry.fileName.toLowerCase(), entry);
    } catch {
      throw damagedWorkbook();
    }
    const archive = new Archive(zip, entries);
    const sheetBytes = archive.unpackedSize(/\/worksheets\/[^/]+\.xml$/);
    if (sheetBytes > MAX_SHEET_BYTES) throw fileTooLarge('has sheets that are larger than 500 MB when unpacked');
    if (archive.unpackedSize() - sheetBytes > MAX_FILE_BYTES)
      throw fileTooLarge('is larger than 50 MB when unpacked, apart from its sheets');
    return archive;
  }

  unpackedSize(namePattern = /^/): number {
    const matching = [...this.entries].filter(([name]) => namePattern.test(name));
    return matching.reduce((size, [, entry]) => size + entry.uncompressedSize, 0);
  }

  async *readChunks(path: string): AsyncGenerator<string> {
    const entry = this.entries.get(path.toLowerCase());
    try {
      if (entry) yield* (await this.zip.openReadStreamPromise(entry)).setEncoding('utf8') as AsyncIterable<string>;
    } catch {
      throw damagedWorkbook();
    }
  }

  /** Parses a file one chunk at a time, and yields each chunk's length. A missing file counts as empty. */
  async *parseInChunks(path: string, { open, text, close }: XmlHandlers): AsyncGenerator<number> {
    const parser = new SaxesParser({ position: false, xmlns: false });
    const localName = (name: string): string => name.slice(name.indexOf(':') + 1);
    parser.on('error', () => {
      throw damagedWorkbook();
    });
    if (open) parser.on('opentag', ({ name, attributes }) => open(localName(name), attributes));
    if (close) parser.on('closetag', ({ name }) => close(localName(name)));
    if (text) for (const event of ['text', 'cdata'] as const) parser.on(event, text);
    for await (const chunk of this.readChunks(path)) {
      parser.write(chunk);
      yield chunk.length;
    }
    if (this.entries.has(path.toLowerCase())) parser.close();
  }

  async parse(path: string, handlers: XmlHandlers): Promise<void> {
    const chunks = this.parseInChunks(path, handlers);
    while (!(await chunks.next()).done);
  }
}

export function isXmlTrue(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}
