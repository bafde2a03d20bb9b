import { counted, lowered, numeral } from '../../../model/schema/words.js';
import type { ImportChoices } from '../../../operations/import/choices.js';
import { notesOf, sectionsOf, shapeOf } from '../../../operations/import/explanation.js';
import { ImportReport, type ImportError } from '../../../operations/import/report.js';
import { headingsOf, type ImportRequest } from '../../../operations/import/request.js';
import type { Example } from '../../../operations/import/tally.js';
import { CARRIED, CARRIED_NAME } from '../../binding/carried-file.js';
import { CHOSEN_FOR, digestOf, previewId, type ImportForm } from '../../binding/import-form.js';
import type { ViewContext } from '../context.js';
import type { HiddenField } from '../form/field-view.js';
import { mendingOf, type Mending } from './mending.js';

export interface ImportState {
  form: ImportForm;
  report?: ImportReport;
  refusal?: string;
}

export interface ImportViewModel extends ImportForm, ImportChoices {
  title: string;
  action: string;
  listHref: string;
  exportHref: string;
  headings: string;
  /** What `replace` would do, where it can be chosen. */
  replacing: string | undefined;
  /** Whether the file can name other records at all. */
  namesRecords: boolean;
  carried: HiddenField[];
  refusal: string | undefined;
  /** Whether filling down would mend an error. */
  offersFillDown: boolean;
  /** Whether the options for encoding, dates and so on are needed or in use. */
  opensReading: boolean;
  /** How the file was understood. */
  shape: string[];
  errors: { heading: string; items: ImportError[]; more: string; download: string | undefined } | undefined;
  preview: Preview | undefined;
  mending: Mending;
}

interface Preview {
  summary: string;
  notes: string[];
  canImport: boolean;
  sections: { title: string; count: string; caution: string | undefined; examples: Example[]; more: string }[];
}

const ERRORS_SHOWN = 200;

/** `carriedFile` is the value of the field that carries the file. Without it the page has none. */
export function importViewModel(
  context: ViewContext,
  request: ImportRequest,
  { form, report, refusal }: ImportState,
  carriedFile?: string,
): ImportViewModel {
  const { model, link, rights } = request;
  const { urls } = context;
  const { file } = form;
  const isValid = report?.errorCount === 0;
  const more = (shown: number, total: number): string => (total > shown ? `and ${numeral(total - shown)} more` : '');
  const { columns } = headingsOf(request);
  const errors = report?.errors.slice(0, ERRORS_SHOWN) ?? [];
  const mentions = (flag: RegExp): boolean =>
    [refusal, ...errors.map(({ message }) => message)].some((text) => flag.test(text ?? ''));
  const failing = report?.failingLines.count ?? 0;
  const hasLinks = link !== undefined || columns.some((column) => column.link);
  return {
    ...form,
    ...form.choices,
    title: `Import ${link ? `the ${lowered(link.title)} of ` : ''}${lowered(model.pluralTitle)}`,
    action: urls.tool('Import', model, link),
    listHref: context.listHref(model),
    exportHref: urls.tool('Export', model, link),
    headings: columns
      .filter((column) => !column.link || rights.canChangeLinks(column.link))
      .map(({ heading }) => heading)
      .join(', '),
    replacing: hasLinks
      ? `Replace: the ${lowered(model.pluralTitle)} in the file lose any links that it does not list`
      : undefined,
    namesRecords: columns.some(({ input }) => input.reference),
    carried: [
      ...(file
        ? [
            { name: CARRIED_NAME, value: file.name },
            { name: CHOSEN_FOR, value: digestOf(file) },
          ]
        : []),
      ...(file && carriedFile ? [{ name: CARRIED, value: carriedFile }] : []),
      ...(isValid ? [{ name: '_preview', value: previewId(form, report.fingerprint) }] : []),
    ],
    refusal: refusal && withoutFlags(refusal),
    offersFillDown: mentions(/\(--fill-down\)/),
    opensReading: mentions(/\(--(dates|decimal|encoding|sheet)\)/) || Object.values(form.options).some(Boolean),
    shape: report ? shapeOf(report, request) : [],
    errors:
      report && !isValid
        ? {
            heading: `Nothing was imported: the file has ${counted(report.errorCount, 'error')}.`,
            items: errors.map((error) => ({ ...error, message: withoutFlags(error.message) })),
            more: more(ERRORS_SHOWN, report.errorCount),
            download:
              failing > 0
                ? `Download the ${failing > 1 ? `${numeral(failing)} failing rows` : 'failing row'}`
                : undefined,
          }
        : undefined,
    preview: isValid
      ? {
          summary: report.inWords,
          notes: notesOf(report, request),
          canImport: report.changesAnything,
          sections: sectionsOf(report).map(({ title, count, caution, examples }) => ({
            title,
            count: numeral(count),
            caution: caution && withoutFlags(caution),
            examples,
            more: more(examples.length, count),
          })),
        }
      : undefined,
    mending: mendingOf(request, report),
  };
}

/** A message names the command's flag for its remedy. The page has a control for that. */
function withoutFlags(message: string): string {
  return message.replace(/ \(--[a-z -]+\)(?=[.,])/g, '');
}
