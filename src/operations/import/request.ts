import type { Rights } from '../../model/policies/rights.js';
import type { ReadingOptions } from '../../sheets/sheet.js';
import type { OperationContext } from '../context.js';
import { defaultColumnsOf, linkColumnsOf, type SheetSubject } from '../spreadsheets/columns.js';
import { HeadingMatcher } from '../spreadsheets/headings.js';
import type { ImportChoices } from './choices.js';

/** What an import writes to, on whose behalf, and with which choices. */
export interface ImportRequest extends SheetSubject {
  context: OperationContext;
  rights: Rights;
  options: ReadingOptions;
  choices: ImportChoices;
  /** The headings of the app's computed columns. An export has them, and they hold nothing to import. */
  computed: string[];
  progress?: (progress: ImportProgress) => void;
}

/** An import reads its file in up to three passes: for the links that it lacks, for its records, and for their links. */
export interface ImportProgress {
  stage: 'comparing' | 'writing' | 'linking';
  /** In lines. */
  done: number;
  total: number;
}

export function headingsOf({ model, link, rights }: ImportRequest): HeadingMatcher {
  const columns = [...defaultColumnsOf({ model, link }, rights), ...(link ? [] : linkColumnsOf(model, rights))];
  return new HeadingMatcher(columns, { model, link });
}
