import { parseKey, type Key } from '../../model/fields/keys.js';
import type { Reference } from '../../model/schema/description.js';
import { readCandidates, type Candidate, type CandidateQuery } from '../../store/read/candidates.js';
import { findNames, missingRecordName } from '../../store/read/names.js';
import { disambiguateChoices } from '../../store/read/disambiguate.js';
import type { Session } from '../../store/session.js';
import { distinct } from '../../util/collections.js';

/** One choice in a dropdown or a listbox. */
export interface Option {
  value: string;
  label: string;
}

/** The records that a dropdown or listbox offers for a foreign key. */
export interface Picker {
  options: Option[];
  /** The options that are not among the search's results, and are included only because they are already chosen. */
  extras: Set<Key>;
  /** Whether there are too many records to list, so that the control needs a search box. */
  searchable: boolean;
  /** Whether more records match the search than `options` holds. Only a searchable picker can be truncated. */
  truncated: boolean;
  search: string;
}

/** The `chosen` keys are always among the options, whatever the search finds, so that no selection is lost. */
export async function loadPicker(db: Session, query: CandidateQuery, chosen: readonly string[]): Promise<Picker> {
  const { shown, searchable, truncated } = await readCandidates(db, query);
  const offered = new Set(shown.map(({ value }) => value));
  const chosenButNotOffered = distinct(chosen).filter((key) => key && !offered.has(key));
  const extras = await loadChosenCandidates(db, query.reference, chosenButNotOffered);
  // In a searchable picker every label gets context, since a record that is not listed may have the same label.
  const choices = await disambiguateChoices(db, query.reference.target, [...extras, ...shown], searchable);
  return {
    options: choices.map(({ value, label }) => ({ value, label })),
    extras: new Set(extras.map(({ value }) => value)),
    searchable,
    truncated,
    search: query.search ?? '',
  };
}

/** Labels the given keys. A record that no longer exists stays selectable, with a label that says it is missing. */
export async function loadChosenCandidates(db: Session, reference: Reference, keys: Key[]): Promise<Candidate[]> {
  const { target, targetFields } = reference;
  const rows = keys.map((key) => parseKey(targetFields, key)).filter((row) => row !== undefined);
  const names = await findNames(db, target, targetFields, rows);
  return keys.map((value) => ({ value, ...(names.get(value) ?? missingRecordName(target, value)) }));
}

/** The rows of a table share one picker. A row's dropdown omits the `extras` that only other rows have chosen. */
export function optionsForRow({ options, extras }: Picker, chosen: string): Option[] {
  return extras.size === 0 ? options : options.filter(({ value }) => value === chosen || !extras.has(value));
}
