/** For a workbook this is its size unpacked. */
export const MAX_FILE_BYTES = 50 * 1024 * 1024;
export const MAX_ROWS = 1_000_000;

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

export function tooManyRows(): UnreadableFile {
  return tooLarge('has more than 1,000,000 rows');
}
