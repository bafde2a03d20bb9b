// Binds the query of the page of recent activity: ?model=JobPost&who=ann&from=2026-03-01&to=2026-03-31

import { toEndOfDay } from '../../model/fields/date-time.js';
import { InvalidValue } from '../../model/fields/field-type.js';
import { fieldTypes } from '../../model/fields/registry.js';
import type { Schema } from '../../model/schema/description.js';
import type { ActivityFilter } from '../../store/history/read.js';
import { PostedForm, searchText } from './posted-form.js';

const ACTIVITY_FILTERS = ['model', 'who', 'from', 'to'] as const;

export interface ActivityQuery {
  texts: Record<(typeof ACTIVITY_FILTERS)[number], string>;
  filter: ActivityFilter;
  errors: string[];
}

export function bindActivityQuery(query: PostedForm, { ownModels }: Schema): ActivityQuery {
  const texts = Object.fromEntries(
    ACTIVITY_FILTERS.map((name) => [name, searchText(query.all(name).at(-1))]),
  ) as ActivityQuery['texts'];
  const field = ownModels?.change.fields.find(({ name }) => name === 'at');
  const errors: string[] = [];
  const parseDate = (text: string, title: string): Date | undefined => {
    try {
      return text && field ? fieldTypes.dateTime.parse(text, field) : undefined;
    } catch (error) {
      if (!(error instanceof InvalidValue)) throw error;
      errors.push(`“${title}” must be a date that exists, written like 2026-03-31.`);
      return undefined;
    }
  };
  const [from, to] = [parseDate(texts.from, 'From'), parseDate(toEndOfDay(texts.to), 'Up to')];
  return { texts, filter: { model: texts.model, who: texts.who, from, to }, errors };
}
