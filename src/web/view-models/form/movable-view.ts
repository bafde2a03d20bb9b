import type { Link } from '../../../model/schema/description.js';
import { inputOf } from '../../../model/schema/inputs.js';
import { rowNoun } from '../../../model/schema/relations.js';
import { lowered } from '../../../model/schema/words.js';
import { beside } from '../../../operations/drafts/field-names.js';
import type { Picker } from '../picker.js';
import { controlView, searchView, type ControlView, type SearchView } from './field-view.js';
import { movableSearch } from './movable.js';

export interface MovableView {
  title: string;
  control: ControlView;
  search: SearchView | undefined;
}

export function movableView(link: Link, picker: Picker): MovableView | undefined {
  if (picker.options.length === 0 && !picker.searchable) return undefined;
  const search = picker.searchable
    ? searchView(movableSearch(link), `${lowered(link.target.pluralTitle)} to move here`, picker)
    : undefined;
  return {
    title: `Move an existing ${rowNoun(link)} here`,
    control: controlView(inputOf(link, link.far), beside.arrival(link.formName), '', {
      options: picker.options,
      attributes: { 'data-search': search?.name, 'data-arrival': true },
    }),
    search,
  };
}
