import { createHash } from 'node:crypto';
import { gunzipSync, gzipSync } from 'node:zlib';
import { MAX_FILE_BYTES } from '../sheets/limits.js';
import type { ReadingOptions } from '../sheets/sheet.js';
import { MalformedForm, type PostedFile, type PostedForm } from './posted-form.js';

export interface ImportForm {
  file: PostedFile | undefined;
  options: ReadingOptions;
  replace: boolean;
}

export function bindImport(form: PostedForm): ImportForm {
  const text = (name: string): string | undefined => [form.one(name)?.trim()].find(Boolean);
  const among = <T extends string>(name: string, ...choices: T[]): T | undefined =>
    choices.find((choice) => choice === text(name));
  return {
    file: form.file ?? carriedFile(form),
    options: {
      dates: among('Dates', 'dmy', 'mdy'),
      decimal: among('Decimal', 'comma', 'point'),
      encoding: text('Encoding'),
      sheet: text('Sheet'),
    },
    replace: form.isTicked('Replace'),
  };
}

/** The preview holds the file itself, so that the server keeps nothing and any process can take the confirmation. */
export function carrying({ name, bytes }: PostedFile): { name: string; value: string }[] {
  return [
    { name: '_name', value: name },
    { name: '_file', value: gzipSync(bytes, { level: 1 }).toString('base64') },
  ];
}

function carriedFile(form: PostedForm): PostedFile | undefined {
  const packed = form.one('_file');
  if (!packed) return undefined;
  try {
    return {
      name: form.one('_name') ?? '',
      bytes: gunzipSync(Buffer.from(packed, 'base64'), { maxOutputLength: MAX_FILE_BYTES }),
    };
  } catch {
    throw new MalformedForm('The file that the preview carried is damaged. Choose it again.');
  }
}

/** Stands for exactly what a preview showed: this file, read in this way, with this effect. */
export function previewId({ file, options, replace }: ImportForm, effect: string): string {
  return createHash('sha256')
    .update(file?.bytes ?? '')
    .update(JSON.stringify([options, replace, effect]))
    .digest('base64url');
}
