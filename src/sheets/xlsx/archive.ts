// The parts of a workbook: XML files in a zip archive, each read as a stream.

import { SaxesParser } from 'saxes';
import yauzl from 'yauzl';
import { MAX_FILE_BYTES, MEGABYTE, tooLarge, UnreadableFile } from '../limits.js';

/** The sheets are never in memory. All else may be. */
const MAX_SHEET_BYTES = 500 * MEGABYTE;
const MAX_PARTS = 10_000;

/** Element names come without their prefix. */
export interface XmlHandlers {
  open?: (name: string, attributes: Record<string, string | undefined>) => void;
  text?: (text: string) => void;
  close?: (name: string) => void;
}

export function damaged(): UnreadableFile {
  return new UnreadableFile('This workbook is damaged, or protected by a password. Open it and save it anew, as xlsx.');
}

export class Archive {
  private constructor(
    private readonly zip: yauzl.ZipFile,
    private readonly parts: Map<string, yauzl.Entry>,
  ) {}

  /** The sizes that it declares can be trusted, since yauzl fails on a part that turns out larger. */
  static async open(bytes: Buffer): Promise<Archive> {
    const parts = new Map<string, yauzl.Entry>();
    let zip: yauzl.ZipFile;
    try {
      zip = await yauzl.fromBufferPromise(bytes);
      if (zip.entryCount > MAX_PARTS) throw damaged();
      for await (const entry of zip.eachEntry()) parts.set(entry.fileName.toLowerCase(), entry);
    } catch {
      throw damaged();
    }
    const archive = new Archive(zip, parts);
    const sheets = archive.unpackedSize(/\/worksheets\/[^/]+\.xml$/);
    if (sheets > MAX_SHEET_BYTES) throw tooLarge('has sheets that are larger than 500 MB when unpacked');
    if (archive.unpackedSize() - sheets > MAX_FILE_BYTES)
      throw tooLarge('is larger than 50 MB when unpacked, apart from its sheets');
    return archive;
  }

  unpackedSize(names = /^/): number {
    return [...this.parts].reduce(
      (size, [name, { uncompressedSize }]) => size + (names.test(name) ? uncompressedSize : 0),
      0,
    );
  }

  has(path: string): boolean {
    return this.parts.has(path.toLowerCase());
  }

  async *textOf(path: string): AsyncGenerator<string> {
    const entry = this.parts.get(path.toLowerCase());
    try {
      if (entry) yield* (await this.zip.openReadStreamPromise(entry)).setEncoding('utf8') as AsyncIterable<string>;
    } catch {
      throw damaged();
    }
  }

  /** Pauses after each piece, and gives its length. A part that is not there has nothing in it. */
  async *parsing(path: string, { open, text, close }: XmlHandlers): AsyncGenerator<number> {
    const parser = new SaxesParser({ position: false, xmlns: false });
    const local = (name: string): string => name.slice(name.indexOf(':') + 1);
    parser.on('error', () => {
      throw damaged();
    });
    if (open) parser.on('opentag', ({ name, attributes }) => open(local(name), attributes));
    if (close) parser.on('closetag', ({ name }) => close(local(name)));
    if (text) for (const event of ['text', 'cdata'] as const) parser.on(event, text);
    for await (const piece of this.textOf(path)) {
      parser.write(piece);
      yield piece.length;
    }
    if (this.has(path)) parser.close();
  }

  async parse(path: string, handlers: XmlHandlers): Promise<void> {
    const pieces = this.parsing(path, handlers);
    while (!(await pieces.next()).done);
  }
}

export function isSet(attribute: string | undefined): boolean {
  return attribute === '1' || attribute === 'true';
}
