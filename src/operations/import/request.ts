import type { ContextRunner } from 'express-validator';
import type { Key } from '../../model/fields/keys.js';
import { Rights } from '../../model/policies/rights.js';
import type { Model } from '../../model/schema/description.js';
import type { ReadingOptions } from '../../sheets/sheet.js';
import { Writer } from '../../store/write/writer.js';
import type { Editable } from '../drafts/draft.js';
import { columnsOf, linkColumnsOf, type Target } from '../spreadsheets/columns.js';
import { Headings } from '../spreadsheets/headings.js';
import type { ImportChoices } from './choices.js';

/** What an import may do and must keep to. It differs between a person's page and the command line. */
export interface ImportSetting extends Target {
  rights: Rights;
  /** What the Create form, or with a key the Edit form, may change. */
  editable(model: Model, key: Key | undefined): Editable;
  rulesFor(model: Model): readonly ContextRunner[];
  /** The headings of the app's computed columns. An export has them, and they hold nothing to import. */
  computed: string[];
  /** Does some work, and throws a `Refusal` if what it has written breaks one of the app's rules. */
  keepingRules: (writer: Writer, work: () => Promise<void>) => Promise<void>;
  progress?: (progress: ImportProgress) => void;
}

export interface ImportRequest extends ImportSetting {
  options: ReadingOptions;
  choices: ImportChoices;
}

/** A file may be gone through several times: to find the links that it lacks, for its records, and for their links. */
export interface ImportProgress {
  stage: 'comparing' | 'writing' | 'linking';
  /** In lines. */
  done: number;
  total: number;
}

export function headingsOf({ model, link, rights }: ImportSetting): Headings {
  const columns = [...columnsOf({ model, link }, rights), ...(link ? [] : linkColumnsOf(model, rights))];
  return new Headings(columns, { model, link });
}
