// The size limits of imports and exports, and the error for a file that cannot be read.

import { formatNumber } from '../model/schema/words.js';

export const MEGABYTE = 1024 * 1024;
export const MAX_FILE_BYTES = 50 * MEGABYTE;
export const MAX_ROWS = 1_000_000;
/** A row can name any number of links, and each takes some memory until the import ends. */
export const MAX_LINKS = 2_000_000;
/** Excel's own limits. Its row count includes the header. */
export const MAX_WORKBOOK_ROWS = 1_048_576;
export const MAX_COLUMNS = 16_384;
/** The same as the limit on a posted form. */
export const MAX_ROW_LENGTH = 10 * MEGABYTE;

/** Thrown for a file that cannot be read at all. The message is shown to the person, and names the cause. */
export class UnreadableFile extends Error {
  override readonly name = 'UnreadableFile';

  constructor(
    message: string,
    readonly isTooLarge = false,
  ) {
    super(message);
  }
}

export function fileTooLarge(problem: string): UnreadableFile {
  return new UnreadableFile(`The file ${problem}. Split it into smaller files.`, true);
}

export function lineTooLong(lineNumber: number): UnreadableFile {
  const message = `Line ${lineNumber} is longer than 10 MB, or has more than ${formatNumber(MAX_COLUMNS)} columns.`;
  return new UnreadableFile(message, true);
}
