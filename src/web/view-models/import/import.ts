// The import page: the upload form and, once a file has been checked, its errors or a preview of what would change.

import { formatCount, lowerFirst, formatNumber } from '../../../model/schema/words.js';
import type { ImportChoices } from '../../../operations/import/choices.js';
import { listAssumptions, toSections, describeShape } from '../../../operations/import/report/explanation.js';
import { ImportReport, type ImportError } from '../../../operations/import/report/report.js';
import { headingsOf, type ImportRequest } from '../../../operations/import/request.js';
import type { Example } from '../../../operations/import/report/outcome-counts.js';
import { CARRIED, CARRIED_NAME } from '../../binding/carried-file.js';
import { CHOSEN_FOR, digestOfFile, previewId, type ImportForm } from '../../binding/import-form.js';
import { andMore, toHiddenFields, type HiddenField } from '../cells.js';
import type { ViewContext } from '../context.js';
import { buildImportFixes, type ImportFixes } from './fixes.js';

/** What the controller knows so far. There is a `report` once a file has been checked. */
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
  /** The column headings that a file may have, as an example for the person. */
  headings: string;
  /** The label of the "Replace" checkbox. Undefined if the file cannot hold links. */
  replacing: string | undefined;
  /** Whether any column can refer to other records. */
  namesRecords: boolean;
  /** The hidden fields that send the file, and the id of this preview, back with the next post. */
  carried: HiddenField[];
  refusal: string | undefined;
  /** Whether an error would be fixed by "Fill down", which lets an empty cell repeat the cell above it. */
  offersFillDown: boolean;
  /** Whether to expand the options for encoding, dates and so on, because they are needed or in use. */
  opensReading: boolean;
  /** Sentences that explain how the file's layout was understood. */
  shape: string[];
  errors: { heading: string; items: ImportError[]; more: string; download: string | undefined } | undefined;
  preview: Preview | undefined;
  mending: ImportFixes;
}

interface Preview {
  summary: string;
  notes: string[];
  canImport: boolean;
  sections: { title: string; count: string; caution: string | undefined; examples: Example[]; more: string }[];
}

const ERRORS_SHOWN = 200;

/** `carriedFile` is the encoded file for its hidden field. If it is omitted, the page does not carry the file. */
export function buildImportViewModel(
  context: ViewContext,
  request: ImportRequest,
  { form, report, refusal }: ImportState,
  carriedFile?: string,
): ImportViewModel {
  const { model, link, rights } = request;
  const { urls } = context;
  const { file } = form;
  const isValid = report?.errorCount === 0;
  const { columns } = headingsOf(request);
  const errors = report?.errors.slice(0, ERRORS_SHOWN) ?? [];
  const suggestsFlag = (flag: RegExp): boolean =>
    [refusal, ...errors.map(({ message }) => message)].some((text) => flag.test(text ?? ''));
  const hasLinks = link !== undefined || columns.some((column) => column.link);
  const importable = columns.filter((column) => !column.link || rights.canChangeLinks(column.link));
  return {
    ...form,
    ...form.choices,
    title: `Import ${link ? `the ${lowerFirst(link.title)} of ` : ''}${lowerFirst(model.pluralTitle)}`,
    action: urls.tool('Import', model, link),
    listHref: context.listHref(model),
    exportHref: urls.tool('Export', model, link),
    headings: importable.map(({ heading }) => heading).join(', '),
    replacing: hasLinks
      ? `Replace: the ${lowerFirst(model.pluralTitle)} in the file lose any links that it does not list`
      : undefined,
    namesRecords: columns.some(({ input }) => input.reference),
    carried: toHiddenFields([
      [CARRIED_NAME, file?.name],
      [CHOSEN_FOR, file && digestOfFile(file)],
      [CARRIED, file && (carriedFile || undefined)],
      ['_preview', isValid ? previewId(form, report.fingerprint) : undefined],
    ]),
    refusal: refusal && withoutCliFlags(refusal),
    offersFillDown: suggestsFlag(/\(--fill-down\)/),
    opensReading: suggestsFlag(/\(--(dates|decimal|encoding|sheet)\)/) || Object.values(form.options).some(Boolean),
    shape: report ? describeShape(report, request) : [],
    errors: report && !isValid ? buildErrorList(report, errors) : undefined,
    preview: isValid ? buildPreview(report, request) : undefined,
    mending: buildImportFixes(request, report),
  };
}

function buildErrorList({ errorCount, failingLines }: ImportReport, shown: ImportError[]): ImportViewModel['errors'] {
  const failingRows = failingLines.count > 1 ? `${formatNumber(failingLines.count)} failing rows` : 'failing row';
  return {
    heading: `Nothing was imported: the file has ${formatCount(errorCount, 'error')}.`,
    items: shown.map((error) => ({ ...error, message: withoutCliFlags(error.message) })),
    more: andMore(errorCount - ERRORS_SHOWN),
    download: failingLines.count > 0 ? `Download the ${failingRows}` : undefined,
  };
}

function buildPreview(report: ImportReport, request: ImportRequest): Preview {
  return {
    summary: report.summary,
    notes: listAssumptions(report, request),
    canImport: report.changesAnything,
    sections: toSections(report).map(({ title, count, caution, examples }) => ({
      title,
      count: formatNumber(count),
      caution: caution && withoutCliFlags(caution),
      examples,
      more: andMore(count - examples.length),
    })),
  };
}

/** Messages suggest a command-line flag, such as "(--fill-down)". The page has a control instead, so drop the flag. */
function withoutCliFlags(message: string): string {
  return message.replace(/ \(--[a-z -]+\)(?=[.,])/g, '');
}
