import { parseKey, type Key, type Row } from '../../model/fields/keys.js';
import type { Input, Model } from '../../model/schema/description.js';
import { shortened } from '../../model/schema/words.js';
import { distinct, groupBy, zip } from '../../util/collections.js';
import { findByKey } from '../rows.js';
import { Session } from '../session.js';
import { labelPart, nameReferenced, type Name, type ReferencedNames } from './names.js';

const MAX_CONTEXT_LENGTH = 60;

/**
 * Adds their context to labels that occur more than once, and where that is not enough their keys:
 * "The Trooper · Piece Of Mind". With `always`, every label gets its context.
 */
export async function toldApart<T extends Name>(
  db: Session,
  model: Model,
  names: readonly T[],
  always = false,
): Promise<T[]> {
  const [told = []] = await eachToldApart(db, model, [names], always);
  return told;
}

/** For a picker. One that shows only some of its records cannot know which have namesakes, and is searched by context. */
export function asChoices<T extends Name>(
  db: Session,
  model: Model,
  names: readonly T[],
  isSearched: boolean,
): Promise<T[]> {
  return toldApart(db, model, names, isSearched || model.declaresContext);
}

/** The same for several lists at once, in as many queries as for one. */
export async function eachToldApart<T extends Name>(
  db: Session,
  model: Model,
  lists: readonly (readonly T[])[],
  always = false,
): Promise<T[][]> {
  const wanting = lists.map((names) => (always ? new Set(names) : withNamesakes(names)));
  const contexts = await contextsOf(
    db,
    model,
    distinct(wanting.flatMap((names) => [...names].flatMap(({ key }) => key ?? []))),
  );
  return zip(lists, wanting).map(([names, wanted]) => {
    const inContext = names.map((name) => {
      const context = wanted.has(name) && contexts.get(name.key ?? '');
      return context && context !== name.label ? { ...name, label: `${name.label} · ${context}` } : name;
    });
    const stillAlike = withNamesakes(inContext);
    return inContext.map((name) =>
      name.key && stillAlike.has(name) ? { ...name, label: `${name.label} (#${name.key})` } : name,
    );
  });
}

function withNamesakes<T extends Name>(names: readonly T[]): Set<T> {
  if (new Set(names.map(({ label }) => label)).size === names.length) return new Set();
  const groups = [...groupBy(names, ({ label }) => label).values()];
  return new Set(groups.filter((group) => group.some(({ key }) => key !== group[0]?.key)).flat());
}

async function contextsOf(db: Session, model: Model, keys: Key[]): Promise<Map<Key, string>> {
  const inputs = model.context.filter((input) => db.viewer.canSee(input));
  if (inputs.length === 0 || keys.length === 0) return new Map();
  const wanted = keys.map((key) => parseKey(model.key, key)).filter((row) => row !== undefined);
  const rows = await findByKey(
    db,
    model,
    model.key,
    wanted,
    inputs.flatMap(({ fields }) => fields),
  );
  const referenced = await nameReferenced(db, inputs, [...rows.values()]);
  const contextOf = (row: Row): string =>
    inputs
      .map((input) => shortened(labelPart(input, row, referenced), MAX_CONTEXT_LENGTH))
      .filter(Boolean)
      .join(', ');
  return new Map([...rows].map(([key, row]) => [key, contextOf(row)]));
}

/** Like `nameReferenced`, for the columns of a table. */
export async function nameReferencedApart(
  db: Session,
  inputs: readonly Input[],
  rows: readonly Row[],
): Promise<ReferencedNames> {
  const plainly = await nameReferenced(db, inputs, rows);
  const told = new Map<Name | undefined, Name>();
  for (const input of inputs) {
    const names = distinct(rows.flatMap((row) => plainly(input, row) ?? []));
    if (input.reference)
      for (const [name, apart] of zip(names, await toldApart(db, input.reference.target, names))) told.set(name, apart);
  }
  return (input, row) => told.get(plainly(input, row));
}
