import { beside } from '../../binding/names.js';
import type { Link } from '../../schema/description.js';
import { inputOf } from '../../schema/inputs.js';
import { rowNoun } from '../../schema/relations.js';
import { lowered } from '../../schema/words.js';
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
