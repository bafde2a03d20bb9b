// A draft is a posted form with its shape settled: what it showed and what came back, still as text. It is all
// that is needed to save the form or to show it again.

import type { Key } from '../../model/fields/keys.js';
import { defaultText, type Texts } from '../../model/fields/texts.js';
import { Rights } from '../../model/policies/rights.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import type { CellChange, Problem } from '../../store/write/edit.js';

/** What a form may change. Nothing else is bound, whatever is posted. */
export interface Editable {
  rights: Rights;
  model: Model;
  /** Missing for a new record. */
  key: Key | undefined;
  inputs: Input[];
  /** Each relation's editor, with the part of its payload that can be seen. */
  links: Map<Link, Input[]>;
  /**
   * For a copy: the values that it starts with. One that comes back untouched is stored exactly as the original has
   * it.
   */
  copied?: CellChange[];
}

export interface Draft {
  /** The record's own values. An input that was not on the form is in neither. */
  was: Texts;
  texts: Texts;
  links: Map<Link, LinkDraft>;
  /** What is typed into the search of each picker, by the picker's name. */
  searches: Map<string, string>;
  /** Found while binding. */
  problems: Problem[];
}

export interface LinkDraft {
  rows: RowDraft[];
  /** Without a baseline nothing counts as shown, and so nothing is removed. */
  hasBaseline: boolean;
  page: number;
  /** How many empty rows a row list offers. */
  spareRows: number;
  /** Set where all that the editor's search finds is to be added, shown or not. */
  takesAllMatches?: boolean;
}

export interface RowDraft {
  id: Key;
  /** The payload as it was shown. Missing if the row was not shown as linked. */
  was: Texts | undefined;
  texts: Texts;
  linked: boolean;
  /** Whether the person has agreed that other records go with this link. */
  confirmed: boolean;
  /** Set for a child that is being moved here, from another parent or none. */
  arrives?: boolean;
  /** Set on the form of a copy, where a row that was shown is the original's, and will be a new one. */
  isCopy?: boolean;
}

export function emptyDraft(): Draft {
  return { was: {}, texts: {}, links: new Map(), searches: new Map(), problems: [] };
}

export function emptyLinkDraft(): LinkDraft {
  return { rows: [], hasBaseline: true, page: 1, spareRows: 1 };
}

/** Whether the person did anything to a row, even only typing into one that they left unticked. */
export function isTouched(link: Link, { was, texts, linked, arrives }: RowDraft): boolean {
  if (arrives === true || linked !== (was !== undefined)) return true;
  return link.payload.some(
    (input) => input.name in texts && texts[input.name] !== (was?.[input.name] ?? defaultText(input)),
  );
}
