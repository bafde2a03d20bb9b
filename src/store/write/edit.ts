// What a person changed, in the form that the save takes. The binder makes one from a posted form.

import type { Key, Row } from '../../model/fields/keys.js';
import type { Texts } from '../../model/fields/texts.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { rowNoun } from '../../model/schema/relations.js';
import { distinct } from '../../util/collections.js';

export interface Edit {
  model: Model;
  /** Missing for a new record. */
  key: Key | undefined;
  cells: CellChange[];
  links: { link: Link; rows: LinkChange[] }[];
}

export interface CellChange {
  input: Input;
  /** The text that the person started from. Without it the change overwrites whatever is stored. */
  was: string | undefined;
  /** The text that a form will show for `values`. */
  text: string;
  values: Row;
}

/**
 * `id` is the target's key; in a row list it is the row's own key, or any label for a row being added. To `move` is
 * to take a child from wherever it is.
 */
export type LinkChange =
  | { action: 'add' | 'change' | 'move'; id: Key; cells: CellChange[] }
  | { action: 'remove'; id: Key; was: Texts; confirmed: boolean };

/** Where on a form something belongs. With nothing set, it is about the form as a whole. */
export interface Place {
  link?: Link;
  row?: Key;
  input?: Input;
  /** Tells places apart where one save covers many records. */
  item?: number;
}

export interface Problem {
  at: Place;
  message: string;
}

/** Something that only the person can decide. */
export type Conflict = { at: Place } & (
  | { kind: 'bothChanged'; theirs: string }
  | { kind: 'theyChangedWhatYouRemove'; theirs: Texts }
  | { kind: 'theyRemovedWhatYouChange' }
  | { kind: 'theyMovedWhatYouChange' }
  | { kind: 'removalTakesMore'; consequences: string }
);

/** Ends a transaction with nothing written. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly problems: Problem[],
    readonly conflicts: Conflict[] = [],
    /** Whether other records stand in the way, rather than anything in the input. */
    readonly blocked = false,
  ) {
    super(problems[0]?.message ?? 'Someone else has changed this meanwhile.');
  }
}

export function refuseIfAny(problems: Problem[]): void {
  if (problems.length > 0) throw new Refusal(problems);
}

export function conflictSummary(conflict: Conflict): string {
  const noun = rowNoun(conflict.at.link);
  switch (conflict.kind) {
    case 'bothChanged':
      return `${conflict.at.input?.title ?? 'This'} was changed by someone else too.`;
    case 'theyChangedWhatYouRemove':
      return `You removed this ${noun}, but someone else has changed it meanwhile.`;
    case 'theyRemovedWhatYouChange':
      return `You changed this ${noun}, but someone else has removed it meanwhile.`;
    case 'theyMovedWhatYouChange':
      return `You changed this ${noun}, but someone else has moved it away meanwhile.`;
    case 'removalTakesMore':
      return `Removing this ${noun} also ${conflict.consequences}.`;
  }
}

/** One that is about the whole of what was asked. */
export function refusalOf(message: string): Refusal {
  return new Refusal([{ at: {}, message }]);
}

/** The same, where other records or other people's changes are in the way. */
export function blocked(message: string): Refusal {
  return new Refusal([{ at: {}, message }], [], true);
}

/** For rows that no form shows: what refuses them is said of the whole, under the title of their relation. */
export async function explainedAs<T>(title: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const messages = distinct(error.problems.map(({ message }) => `${title}: ${message}`));
    throw new Refusal(
      messages.map((message) => ({ at: {}, message })),
      [],
      error.blocked,
    );
  }
}
