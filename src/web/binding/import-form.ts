import { createHash } from 'node:crypto';
import type { ImportChoices } from '../../operations/import/choices.js';
import type { ReadingOptions } from '../../sheets/sheet.js';
import { digestOf } from '../../util/digest.js';
import { CARRIED, CARRIED_NAME, FileCollector } from './carried-file.js';
import type { PostedFile, PostedForm } from './posted-form.js';

export interface ImportForm {
  file: PostedFile | undefined;
  options: ReadingOptions;
  choices: ImportChoices;
}

/** The field with the digest of the file that the form's choices were made for. */
export const CHOSEN_FOR = '_for';

export function bindImport(form: PostedForm): ImportForm {
  const text = (name: string): string | undefined => [form.one(name)?.trim()].find(Boolean);
  const oneOf = <T extends string>(name: string, ...choices: T[]): T | undefined =>
    choices.find((choice) => choice === text(name));
  const file = form.file ?? carriedFile(form);
  // Line numbers and column letters apply only to the file that they were chosen for.
  const isSameFile = !file || !form.has(CHOSEN_FOR) || form.one(CHOSEN_FOR) === digestOfFile(file);
  const mappings = [...form.all('Map'), ...form.withPrefix('Map.').map(([, mapping]) => mapping)];
  return {
    file,
    options: {
      dates: oneOf('Dates', 'dmy', 'mdy'),
      decimal: oneOf('Decimal', 'comma', 'point'),
      encoding: text('Encoding'),
      sheet: text('Sheet'),
    },
    choices: {
      replace: form.isTicked('Replace'),
      createMissing: form.isTicked('CreateMissing'),
      fillDown: form.isTicked('FillDown'),
      only: oneOf('Only', 'add', 'update'),
      mappings: mappings.filter((mapping) => mapping !== '' && (isSameFile || !mapping.startsWith('@'))),
      skipped: isSameFile ? form.all('Skip') : [],
      corrections: form.all('ReadAs').map(parseCorrection),
    },
  };
}

/** A multipart post's pieces are joined as they arrive. This joins those of a preview posted as a plain form. */
function carriedFile(form: PostedForm): PostedFile | undefined {
  const collector = new FileCollector();
  for (const [, piece] of form.withPrefix(CARRIED)) collector.addCarried(piece);
  return collector.isEmpty ? undefined : { name: form.one(CARRIED_NAME) ?? '', bytes: collector.bytes };
}

/** Encodes a name and its replacement as a query string, since either can hold any character. */
export function correctionValue(correction: [string, string]): string {
  return new URLSearchParams([correction]).toString();
}

function parseCorrection(value: string): [string, string] {
  return [...new URLSearchParams(value)][0] ?? ['', ''];
}

export function digestOfFile({ bytes }: PostedFile): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** A hash of exactly what a preview showed: this file, read in this way, with this effect. */
export function previewId({ file, options, choices }: ImportForm, effect: string): string {
  // The page respells the mappings, so `effect` stands in for them. It also reorders the lists, so they are sorted.
  const lists = [choices.skipped, choices.corrections.map(correctionValue)].map((list) => list.toSorted());
  const { replace, createMissing, fillDown, only } = choices;
  return digestOf([file && digestOfFile(file), options, replace, createMissing, fillDown, only, lists, effect]);
}
