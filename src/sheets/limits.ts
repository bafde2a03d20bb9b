import { numeral } from '../model/schema/words.js';

export const MEGABYTE = 1024 * 1024;
export const MAX_FILE_BYTES = 50 * MEGABYTE;
export const MAX_ROWS = 1_000_000;
/** A row can name any number of links, and each takes some memory until the end. */
export const MAX_LINKS = 2_000_000;
/** As in Excel, whose rows include the header. */
export const MAX_WORKBOOK_ROWS = 1_048_576;
export const MAX_COLUMNS = 16_384;
/** As much as a form can hold. */
export const MAX_ROW_LENGTH = 10 * MEGABYTE;

/** A file that cannot be read at all. Its message names the cause. */
export class UnreadableFile extends Error {
  override readonly name = 'UnreadableFile';

  constructor(
    message: string,
    readonly isTooLarge = false,
  ) {
    super(message);
  }
}

export function tooLarge(what: string): UnreadableFile {
  return new UnreadableFile(`The file ${what}. Split it into smaller files.`, true);
}

export function tooLong(line: number): UnreadableFile {
  return new UnreadableFile(
    `Line ${line} is longer than 10 MB, or has more than ${numeral(MAX_COLUMNS)} columns.`,
    true,
  );
}
