import { parseKey, type Key } from '../../model/fields/keys.js';
import type { Reference } from '../../model/schema/description.js';
import { readCandidates, type Candidate, type CandidateQuery } from '../../store/read/candidates.js';
import { findNames, missingName } from '../../store/read/names.js';
import { asChoices } from '../../store/read/namesakes.js';
import type { Session } from '../../store/session.js';
import { distinct } from '../../util/collections.js';

/** One choice in a dropdown or a listbox. */
export interface Option {
  value: string;
  label: string;
}

/** The records offered for a foreign key. */
export interface Picker {
  options: Option[];
  /** Those of `options` that are there only because something already points at them. */
  extras: Set<Key>;
  searchable: boolean;
  truncated: boolean;
  search: string;
}

/** Whatever the search finds, the `chosen` records are among the options, so that no choice is lost. */
export async function loadPicker(db: Session, query: CandidateQuery, chosen: readonly string[]): Promise<Picker> {
  const { shown, searchable, truncated } = await readCandidates(db, query);
  const offered = new Set(shown.map(({ value }) => value));
  const extras = await nameChosen(
    db,
    query.reference,
    distinct(chosen).filter((key) => key && !offered.has(key)),
  );
  return {
    options: (await asChoices(db, query.reference.target, [...extras, ...shown], searchable)).map(
      ({ value, label }) => ({
        value,
        label,
      }),
    ),
    extras: new Set(extras.map(({ value }) => value)),
    searchable,
    truncated,
    search: query.search ?? '',
  };
}

/** A record that has gone keeps its place under a name that says so, until the person lets go of it. */
export async function nameChosen(db: Session, { target, targetFields }: Reference, keys: Key[]): Promise<Candidate[]> {
  const rows = keys.map((key) => parseKey(targetFields, key)).filter((row) => row !== undefined);
  const names = await findNames(db, target, targetFields, rows);
  return keys.map((value) => ({
    value,
    ...(names.get(value) ?? missingName(target, value)),
  }));
}

/** Of the records that other rows point at, the dropdown of one row needs only its own. */
export function optionsFor({ options, extras }: Picker, chosen: string): Option[] {
  return extras.size === 0 ? options : options.filter(({ value }) => value === chosen || !extras.has(value));
}
