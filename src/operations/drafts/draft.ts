// A draft is a posted form, sorted by field and link but still as text: what the form showed (its baseline, `was`) and
// what came back (`texts`). A draft is all that is needed to save the form or to show it again.

import type { Key } from '../../model/fields/keys.js';
import { defaultText, type FormTexts } from '../../model/fields/form-texts.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import type { CellChange, Problem } from '../../store/write/edit.js';

/** What a form may change. Nothing else is bound, whatever is posted. */
export interface Editable {
  rights: Rights;
  model: Model;
  /** Missing for a new record. */
  key: Key | undefined;
  inputs: Input[];
  /** The relations that the form may edit, each with the inputs of its payload that the person may see. */
  links: Map<Link, Input[]>;
  /** The values that a copy starts with. A value that comes back unchanged is stored exactly as in the original. */
  copied?: CellChange[];
}

export interface Draft {
  /** The record's own values, as shown and as posted. An input that was not on the form is in neither. */
  was: FormTexts;
  texts: FormTexts;
  links: Map<Link, LinkDraft>;
  /** What is typed into the search of each picker, by the picker's name. */
  searches: Map<string, string>;
  /** The problems that were found while binding. */
  problems: Problem[];
}

export interface LinkDraft {
  rows: RowDraft[];
  /** Without a baseline nothing counts as shown, and so nothing is removed. */
  hasBaseline: boolean;
  page: number;
  /** How many empty rows a row list offers. */
  spareRows: number;
  /** Set by "Add all that match": every record that the editor's search finds is added, listed or not. */
  addsAllMatches?: boolean;
}

export interface RowDraft {
  id: Key;
  /** The payload as it was shown. Missing if the row was not shown as linked. */
  was: FormTexts | undefined;
  texts: FormTexts;
  linked: boolean;
  /** Whether the person has agreed that removing this link takes other records with it. */
  confirmed: boolean;
  /** Set for a child that is being moved here, from another parent or none. */
  arrives?: boolean;
  /** Set on a copy's form, where a row that was shown as linked is the original's, and is saved as a new link. */
  isCopy?: boolean;
}

export function emptyDraft(): Draft {
  return { was: {}, texts: {}, links: new Map(), searches: new Map(), problems: [] };
}

export function emptyLinkDraft(): LinkDraft {
  return { rows: [], hasBaseline: true, page: 1, spareRows: 1 };
}

/** A row that asks for a link which the form did not show as linked. */
export function newRowDraft(id: Key, texts: FormTexts): RowDraft {
  return { id, was: undefined, texts, linked: true, confirmed: false };
}

/** Whether the person did anything to a row. Typing into a row that stays unticked counts too. */
export function isTouched(link: Link, { was, texts, linked, arrives }: RowDraft): boolean {
  if (arrives === true || linked !== (was !== undefined)) return true;
  return link.payload.some(
    (input) => input.name in texts && texts[input.name] !== (was?.[input.name] ?? defaultText(input)),
  );
}
