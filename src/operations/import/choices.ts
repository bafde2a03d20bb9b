/** What a person has decided about a file, on its preview or with flags. */
export interface ImportChoices {
  /** Also removes the links that the file lacks, of the records that it names. */
  replace: boolean;
  createMissing: boolean;
  fillDown: boolean;
  only: 'add' | 'update' | undefined;
  /** Each is `Heading=Field`. A column may go by its letter, and `Heading=` ignores it. */
  mappings: string[];
  /** The numbers of lines to leave out, and `hidden` for all that a workbook hides. */
  skipped: string[];
  /** For a name that no record has, the one that was meant. */
  corrections: [written: string, meant: string][];
}

export const HIDDEN_LINES = 'hidden';
/** In a mapping, before a relation's name: the heading is a record's name, and the cells are marks. */
export const AS_MARKS = 'marks:';
