import { carrying, previewId, type ImportForm } from '../binding/import-form.js';
import { nounOf } from '../import/import.js';
import { OUTCOMES, type Example, type ImportError, type Report } from '../import/report.js';
import { counted, lowered, numeral, raised } from '../schema/words.js';
import { columnsOf, type Target } from '../sheets/columns.js';
import type { Context } from './context.js';
import type { HiddenField } from './form/field-view.js';

export interface ImportViewModel extends ImportForm {
  title: string;
  action: string;
  listHref: string;
  exportHref: string;
  headings: string;
  /** What `replace` would do, where it can be chosen. */
  replacing: string | undefined;
  carried: HiddenField[];
  refusal: string | undefined;
  errors: { heading: string; items: ImportError[]; more: string } | undefined;
  preview: Preview | undefined;
}

interface Preview {
  summary: string;
  notes: string[];
  canImport: boolean;
  sections: { title: string; count: string; examples: Example[]; more: string }[];
}

const ERRORS_SHOWN = 200;

export function importViewModel(
  context: Context,
  target: Target,
  form: ImportForm,
  report?: Report,
  refusal?: string,
): ImportViewModel {
  const { model, link } = target;
  const { urls, rights } = context;
  const isValid = report?.errorCount === 0;
  const more = (shown: number, total: number): string => (total > shown ? `and ${numeral(total - shown)} more` : '');
  return {
    ...form,
    title: `Import ${link ? `the ${lowered(link.title)} of ` : ''}${lowered(model.pluralTitle)}`,
    action: urls.tool('Import', model, link),
    listHref: context.listHref(model),
    exportHref: urls.tool('Export', model, link),
    headings: columnsOf(target, rights)
      .map(({ heading }) => heading)
      .join(', '),
    replacing: link && `Replace: the ${lowered(model.pluralTitle)} in the file lose any links that it does not list`,
    carried: [
      ...(form.file ? carrying(form.file) : []),
      ...(isValid ? [{ name: '_preview', value: previewId(form, report.fingerprint) }] : []),
    ],
    refusal,
    errors:
      report && !isValid
        ? {
            heading: `Nothing was imported: the file has ${counted(report.errorCount, 'error')}.`,
            items: report.errors.slice(0, ERRORS_SHOWN),
            more: more(ERRORS_SHOWN, report.errorCount),
          }
        : undefined,
    preview: isValid
      ? {
          summary: report.inWords(nounOf(target)),
          notes: [...report.notes],
          canImport: report.changesAnything,
          sections: OUTCOMES.filter((outcome) => report.counts[outcome] > 0).map((outcome) => ({
            title: raised(outcome),
            count: numeral(report.counts[outcome]),
            examples: report.examples[outcome],
            more: more(report.examples[outcome].length, report.counts[outcome]),
          })),
        }
      : undefined,
  };
}
