/** What the person has decided about an import, on its preview page or with the command's flags. */
export interface ImportChoices {
  /** Whether the records that the file names lose the links that the file does not list. */
  replace: boolean;
  /** Whether a name that matches no record creates that record. */
  createMissing: boolean;
  /** Whether an empty cell in a column of names repeats the cell above it. */
  fillDown: boolean;
  only: 'add' | 'update' | undefined;
  /** Each mapping is `Heading=Field`. A column's letter may replace its heading, and `Heading=` ignores the column. */
  mappings: string[];
  /** The numbers of the lines to skip. `HIDDEN_LINES` stands for all the lines that a workbook hides. */
  skipped: string[];
  /** Pairs of a name that matches no record and the name that was meant. */
  corrections: [written: string, meant: string][];
}

export const HIDDEN_LINES = 'hidden';
/** The mapping `Urgent=marks:Tags` says that the heading names a tag, and that the cells below it say yes or no. */
export const MARKS_PREFIX = 'marks:';
