// The input of a save (an `Edit`: a person's validated changes), and the ways in which a save is refused.

import type { Key, Row } from '../../model/fields/keys.js';
import type { FormTexts } from '../../model/fields/form-texts.js';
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

/** A change to one input of a record or of a link. */
export interface CellChange {
  input: Input;
  /** The baseline: the text that the form showed. Without it, the change overwrites whatever is stored. */
  was: string | undefined;
  /** The text that a form will show for `values`. */
  text: string;
  values: Row;
}

/**
 * `id` is the target's key. Where a pair may be linked twice it is the join row's key, or a temporary id for a new
 * row. `move` takes a child from its current parent. `confirmed` accepts that a removal affects other rows too.
 */
export type LinkChange =
  | { action: 'add' | 'change' | 'move'; id: Key; cells: CellChange[] }
  | { action: 'remove'; id: Key; was: FormTexts; confirmed: boolean };

/** Where on a form a message belongs. With nothing set, the message is about the form as a whole. */
export interface FormLocation {
  link?: Link;
  row?: Key;
  input?: Input;
  /** Says which record is meant when one save covers many, as an import does. */
  item?: number;
}

export interface Problem {
  at: FormLocation;
  message: string;
}

/** Something that only the person can decide. "They" is whoever saved after the person's form was loaded. */
export type Conflict = { at: FormLocation } & (
  | { kind: 'bothChanged'; theirs: string }
  | { kind: 'theyChangedWhatYouRemove'; theirs: FormTexts }
  | { kind: 'theyRemovedWhatYouChange' }
  | { kind: 'theyMovedWhatYouChange' }
  | { kind: 'removalTakesMore'; consequences: string }
);

/** Thrown to roll back a transaction, with reasons to show to the person. */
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

export function describeConflict(conflict: Conflict): string {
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

/** A refusal of the whole request, rather than of one input. */
export function toRefusal(message: string): Refusal {
  return new Refusal([{ at: {}, message }]);
}

/** A refusal of the whole request because other records, or other people's changes, are in the way. */
export function blockedRefusal(message: string): Refusal {
  return new Refusal([{ at: {}, message }], [], true);
}

/** For work on rows that no form shows. A refusal's messages move to the form as a whole, prefixed with `title`. */
export async function withRefusalTitle<T>(title: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const messages = distinct(error.problems.map(({ message }) => `${title}: ${message}`));
    const problems = messages.map((message) => ({ at: {}, message }));
    throw new Refusal(problems, [], error.blocked);
  }
}
