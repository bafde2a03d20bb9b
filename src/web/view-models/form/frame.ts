import { formatCount, lowerFirst } from '../../../model/schema/words.js';
import { COPY, PRESETS } from '../../../operations/drafts/field-names.js';
import { backToListCell, type Cell, type HiddenField } from '../cells.js';
import type { Feedback, SummaryItem } from './feedback.js';
import type { FormState } from './form.js';

/** What surrounds the fields and editors of a form. */
export interface FormFrame {
  title: string;
  action: string;
  hasOtherButtons: boolean;
  cancelHref: string;
  back: Cell;
  /** Whether nobody has typed into the form yet. Values that its address filled in do not count. */
  isUntouched: boolean;
  /** Set for a new record: what the form for the next one is to start with. */
  presets: HiddenField | undefined;
  summary: Summary | undefined;
  /** Link editors that this form leaves to pages of their own. */
  furtherEditors: Cell[];
}

export interface Summary {
  heading: string;
  isConflict: boolean;
  items: SummaryItem[];
  more: string;
}

const MAX_SUMMARY_ITEMS = 20;

export function formAction({ context: { urls }, editable, original, onlyLink }: FormState): string {
  const { model, key } = editable;
  if (key === undefined) return urls.create(model, original && { [COPY]: original.key });
  return urls.edit(model, key, onlyLink && { links: onlyLink.formName });
}

function formTitle({ model, stored, original, onlyLink }: FormState): string {
  if (original) return `Copy of ${original.label}`;
  if (!stored) return `New ${lowerFirst(model.title)}`;
  return onlyLink ? `${onlyLink.title} of ${stored.label}` : `Edit ${stored.label}`;
}

/** Call this after the view is rendered. Only then is it known which editors it shows, and where each error is. */
export function formFrame(form: FormState, rendered: string, isUntouched: boolean, presets: string): FormFrame {
  const { context, model, stored, editable, feedback } = form;
  const { urls } = context;
  const { key } = editable;
  const recordKey = key ?? form.original?.key;
  const linksElsewhere = form.onlyLink
    ? []
    : [...editable.links.keys()].filter((link) => !form.editors.has(link) && (!!stored || !link.children));

  return {
    title: formTitle(form),
    action: formAction(form),
    hasOtherButtons: rendered.includes('<button'),
    back: backToListCell(context, model),
    isUntouched,
    presets: key === undefined ? { name: PRESETS, value: presets } : undefined,
    cancelHref: recordKey === undefined ? context.listHref(model) : urls.details(model, recordKey),
    summary: summaryOf(feedback),
    furtherEditors: linksElsewhere.map((link) => ({
      text: link.title,
      href: key === undefined ? undefined : urls.edit(model, key, { links: link.formName }),
    })),
  };
}

export function summaryOf(feedback: Feedback): Summary | undefined {
  if (feedback.isEmpty) return undefined;
  const items = feedback.summary();
  const isConflict = feedback.conflicts.length > 0;
  const unshown = items.length - MAX_SUMMARY_ITEMS;
  const advice = isConflict ? 'Please decide the following, then save again.' : 'Please correct the following.';
  const more = unshown > 0 ? `${formatCount(unshown, 'more problem')} marked below.` : '';
  return { heading: `Nothing is saved yet. ${advice}`, isConflict, items: items.slice(0, MAX_SUMMARY_ITEMS), more };
}
