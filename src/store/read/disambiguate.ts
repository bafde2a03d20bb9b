import { parseKey, type Key, type Row } from '../../model/fields/keys.js';
import type { Input, Model } from '../../model/schema/description.js';
import { truncate } from '../../model/schema/words.js';
import { distinct, groupBy, zip } from '../../util/collections.js';
import { findByKey } from '../rows.js';
import { Session } from '../session.js';
import { formatLabelInput, nameReferenced, type RecordName, type ReferencedNameLookup } from './names.js';

const MAX_CONTEXT_LENGTH = 60;

/**
 * Makes equal labels distinct by adding each record's context fields ("The Trooper · Piece Of Mind"), and its key if
 * that is not enough. With `alwaysAddContext`, every label gets its context.
 */
export async function disambiguate<T extends RecordName>(
  db: Session,
  model: Model,
  names: readonly T[],
  alwaysAddContext = false,
): Promise<T[]> {
  const [result = []] = await disambiguateLists(db, model, [names], alwaysAddContext);
  return result;
}

/** A searchable picker always adds context: it can be searched by context, and cannot know which labels repeat. */
export function disambiguateChoices<T extends RecordName>(
  db: Session,
  model: Model,
  names: readonly T[],
  isSearched: boolean,
): Promise<T[]> {
  return disambiguate(db, model, names, isSearched || model.declaresContext);
}

/** Disambiguates each list by itself, in as many queries as a single list takes. */
export async function disambiguateLists<T extends RecordName>(
  db: Session,
  model: Model,
  lists: readonly (readonly T[])[],
  alwaysAddContext = false,
): Promise<T[][]> {
  const needingContext = lists.map((names) => (alwaysAddContext ? new Set(names) : findAmbiguous(names)));
  const keys = distinct(needingContext.flatMap((names) => [...names].flatMap(({ key }) => key ?? [])));
  const contexts = await readContexts(db, model, keys);
  return zip(lists, needingContext).map(([names, needsContext]) => {
    const withContext = names.map((name) => {
      const context = needsContext.has(name) && contexts.get(name.key ?? '');
      return context && context !== name.label ? { ...name, label: `${name.label} · ${context}` } : name;
    });
    const stillAmbiguous = findAmbiguous(withContext);
    return withContext.map((name) =>
      name.key && stillAmbiguous.has(name) ? { ...name, label: `${name.label} (#${name.key})` } : name,
    );
  });
}

function findAmbiguous<T extends RecordName>(names: readonly T[]): Set<T> {
  if (new Set(names.map(({ label }) => label)).size === names.length) return new Set();
  const groups = [...groupBy(names, ({ label }) => label).values()];
  return new Set(groups.filter((group) => group.some(({ key }) => key !== group[0]?.key)).flat());
}

async function readContexts(db: Session, model: Model, keys: Key[]): Promise<Map<Key, string>> {
  const inputs = model.context.filter((input) => db.viewer.canSee(input));
  if (inputs.length === 0 || keys.length === 0) return new Map();
  const keyRows = keys.map((key) => parseKey(model.key, key)).filter((row) => row !== undefined);
  const contextFields = inputs.flatMap(({ fields }) => fields);
  const rows = await findByKey(db, model, model.key, keyRows, contextFields);
  const referenced = await nameReferenced(db, inputs, [...rows.values()]);
  const contextOf = (row: Row): string => {
    const texts = inputs.map((input) => truncate(formatLabelInput(input, row, referenced), MAX_CONTEXT_LENGTH));
    return texts.filter(Boolean).join(', ');
  };
  return new Map([...rows].map(([key, row]) => [key, contextOf(row)]));
}

/** Like `nameReferenced`, but equal labels within one input (one column of a table) are made distinct. */
export async function nameReferencedDistinctly(
  db: Session,
  inputs: readonly Input[],
  rows: readonly Row[],
): Promise<ReferencedNameLookup> {
  const plainNameOf = await nameReferenced(db, inputs, rows);
  const distinctNames = new Map<RecordName | undefined, RecordName>();
  for (const input of inputs) {
    const names = distinct(rows.flatMap((row) => plainNameOf(input, row) ?? []));
    if (input.reference)
      for (const [name, distinctName] of zip(names, await disambiguate(db, input.reference.target, names)))
        distinctNames.set(name, distinctName);
  }
  return (input, row) => distinctNames.get(plainNameOf(input, row));
}
