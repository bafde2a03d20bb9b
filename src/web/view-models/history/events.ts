// Puts the history into words. An event is what one change did to one record. Each of its steps is one row, before and
// after, and becomes lines such as "Tags: added “Remote”".

import { formatDateTime } from '../../../model/fields/date-time.js';
import { toDisplayText } from '../../../model/fields/form-texts.js';
import { optionalKeyOf, parseKey, type Key, type Row } from '../../../model/fields/keys.js';
import type { Rights } from '../../../model/policies/rights.js';
import type { Field, Input, Model } from '../../../model/schema/description.js';
import { isSubset } from '../../../model/schema/joins.js';
import { formatCount, lowerFirst, truncate } from '../../../model/schema/words.js';
import { readDeletedLabels, type HistoryEvent } from '../../../store/history/read.js';
import { decodeRow, isSameValue, hasSecretMark } from '../../../store/history/row-json.js';
import { findLinkOfStep } from '../../../store/history/step-rights.js';
import { isLinkStep, stepsOf, type StoredStep } from '../../../store/history/tables.js';
import { findNames, HIDDEN_RECORD_NAME, type RecordName } from '../../../store/read/names.js';
import type { Session } from '../../../store/session.js';
import { toLiveStates } from '../../../store/soft-deletes.js';
import { nameCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';

export interface HistoryEventView {
  href: string;
  who: string;
  when: string;
  /** The verb phrase between the person's name and the record's: "changed the job post". */
  did: string;
  record: Cell;
  /** Set if the change was about many records: "imported 300 links". */
  summary: string | undefined;
  isUndo: boolean;
  undone: boolean;
  lines: HistoryLine[];
  more: string | undefined;
}

/** Each view lists at most `maxSteps` changed rows, and counts the rest in `more`. */
export async function loadEventViews(
  context: ViewContext,
  db: Session,
  events: HistoryEvent[],
  maxSteps = 10,
): Promise<HistoryEventView[]> {
  const { schema, rights, urls } = context;
  const lineBuilder = new HistoryLineBuilder(rights);
  const pending = events.flatMap((event) => {
    const model = schema.models.find(({ name }) => name === event.entry.model);
    if (!model) return [];
    const steps = lineBuilder.visibleSteps(model, stepsOf(event.entry));
    const lines = steps.slice(0, maxSteps).flatMap((step) => lineBuilder.stepLines(model, step));
    return [{ ...event, model, steps, lines, name: lineBuilder.names.request(model, model.key, event.entry.key) }];
  });
  await lineBuilder.names.load(db);

  return pending.map(({ change, undoneBy, isCutShort, model, steps, lines, name }) => {
    const ownSteps = steps.filter((step) => !isLinkStep(step));
    // A record may also have been updated in the change that created or deleted it. The create or delete sets the verb.
    const mainStep = ownSteps.findLast((step) => decodeStepRows(model, step).includes(undefined)) ?? ownSteps[0];
    const [before, after] = mainStep ? decodeStepRows(model, mainStep) : [{}, {}];
    // A row that appears is restored, not created, if this is an undo or if the row existed as soft-deleted.
    const isRestore = change.undoes !== null || mainStep?.[3] !== null;
    const verb = !after ? 'deleted' : before ? 'changed' : isRestore ? 'restored' : 'created';
    const omitted = steps.length - maxSteps;
    return {
      href: urls.change(change.id),
      who: change.who,
      when: formatDateTime(change.at),
      did: `${verb} the ${lowerFirst(model.title)}`,
      record: nameCell(context, model, name()),
      summary: change.summary ?? undefined,
      isUndo: change.undoes !== null,
      undone: undoneBy !== undefined,
      lines: lines.map(finishLine),
      more: omitted > 0 ? `and ${isCutShort ? 'over ' : ''}${formatCount(omitted, 'more link')}` : undefined,
    };
  });
}

export interface HistoryLine {
  title: string;
  text: string;
}

/** A line whose text may name other records. Call `text` only after `NameLoader.load` has fetched their names. */
type PendingLine = { title: string; text: () => string };

export function finishLine({ title, text }: PendingLine): HistoryLine {
  return { title, text: text() };
}

const MAX_VALUE_LENGTH = 300;

/** Fetches in batches the names of the records that a page mentions. A deleted record gets its last known label. */
class NameLoader {
  private readonly requests = new Map<readonly Field[], { model: Model; names: Map<Key, RecordName> }>();

  /** Registers a record by its key in the unique fields `by`. The result gives its name once `load` has run. */
  request(model: Model, by: readonly Field[], key: Key): () => RecordName {
    const group = this.requests.get(by) ?? { model, names: new Map<Key, RecordName>() };
    const fallback = { label: `${model.title} ${key}`, key: undefined };
    this.requests.set(by, group);
    group.names.set(key, fallback);
    return () => group.names.get(key) ?? fallback;
  }

  async load(db: Session): Promise<void> {
    for (const [by, { model, names }] of this.requests) {
      const keyRows = [...names.keys()].map((key) => parseKey(by, key)).filter((row) => row !== undefined);
      const found = await findNames(db, model, by, keyRows);
      if (db.viewer.hasHiddenRows(model)) for (const key of names.keys()) names.set(key, HIDDEN_RECORD_NAME);
      for (const [key, name] of found) names.set(key, name);
      const deletedKeys = isSubset(by, model.key) ? [...names.keys()].filter((key) => !found.has(key)) : [];
      for (const [key, label] of await readDeletedLabels(db, model, deletedKeys))
        names.set(key, { label, key: undefined });
    }
  }
}

/** Decodes a step's row before and after. A side is undefined if the row did not exist or was soft-deleted. */
function decodeStepRows(model: Model, [, , , before, after]: StoredStep): [Row | undefined, Row | undefined] {
  const decode = (state: typeof before): Row | undefined => (state ? decodeRow(model, state) : undefined);
  return toLiveStates(model, decode(before), decode(after));
}

export class HistoryLineBuilder {
  readonly names = new NameLoader();

  constructor(private readonly rights: Rights) {}

  /** The steps that the viewer may see: the record's own row first, then its links, with a symmetric link once. */
  visibleSteps(model: Model, steps: StoredStep[]): StoredStep[] {
    const seen = new Set<string>();
    const links = steps.filter((step) => {
      const [, name, key, before, after, end] = step;
      const link = end === undefined ? undefined : findLinkOfStep(this.rights, model, step);
      if (!link?.join.symmetric) return link !== undefined;
      const row = decodeRow(link.join.model, after ?? before ?? {});
      const pair = [name, ...link.join.parties.map(({ fields }) => optionalKeyOf(fields, row) ?? key).sort()].join(' ');
      return !seen.has(pair) && seen.add(pair);
    });
    return [...steps.filter((step) => !isLinkStep(step)), ...links];
  }

  /** A step on the record's own row gives a line for each field. A step on a link gives a single line. */
  stepLines(model: Model, step: StoredStep): PendingLine[] {
    const link = findLinkOfStep(this.rights, model, step);
    const [, , , , storedAfter, end] = step;
    const [before, after] = decodeStepRows(link?.join.model ?? model, step);
    if (!link) {
      const secrets = model.secrets.filter(
        ({ fields: [field] }) => hasSecretMark(field, storedAfter ?? {}) && !this.rights.isHidden(field),
      );
      const secretLines = secrets.map(({ title }) => ({ title, text: () => 'changed' }));
      return [...this.valueLines(model, this.rights.inputsOf(model), before, after), ...secretLines];
    }

    const { parties, model: join } = link.join;
    const far = parties.find(({ name }) => name !== end) ?? link.far;
    const farKey = optionalKeyOf(far.fields, after ?? before ?? {}) ?? '';
    const target = this.names.request(far.target, far.targetFields, farKey);
    const isUpdate = !!before && !!after;
    // The far end and a generated position are worth mentioning only when an update changes them.
    const isPayload = ({ reference, fields }: Input): boolean =>
      reference
        ? reference.name !== end && (reference !== far || isUpdate)
        : !fields[0].generatedBy || (fields[0] === link.join.order?.field && isUpdate);
    const values = this.valueLines(join, this.rights.inputsOf(join).filter(isPayload), before, after);
    const text = (): string => {
      const details = values.map((line) => `${lowerFirst(line.title)} ${line.text()}`).join(', ');
      if (isUpdate) return `for “${target().label}”, ${details || 'saved again'}`;
      return `${after ? 'added' : 'removed'} “${target().label}”${details && ` (${details})`}`;
    };
    return [{ title: link.title, text }];
  }

  /** A line for each input that changed or, if the row was created or deleted, for each input that has a value. */
  valueLines(model: Model, inputs: Input[], before: Row | undefined, after: Row | undefined): PendingLine[] {
    const row = after ?? before ?? {};
    const needsLine = ({ fields, editable }: Input): boolean => {
      if (!fields.every(({ name }) => name in row) || fields[0].generatedBy === 'updatedAt') return false;
      if (before && after) return fields.some((field) => !isSameValue(field, before, after));
      return fields.every(({ name }) => row[name] != null) && !(editable === 'never' && isSubset(fields, model.key));
    };
    return inputs.filter(needsLine).map((input) => {
      const [from, to] = [before, after].map((state) => state && this.formatValue(input, state));
      const text = (): string => (from && to ? `changed from ${from()} to ${to()}` : ((to ?? from)?.() ?? ''));
      return { title: input.title, text };
    });
  }

  private formatValue({ reference, fields }: Input, row: Row): () => string {
    const [field] = fields;
    const key = reference && optionalKeyOf(fields, row);
    const name = reference && key ? this.names.request(reference.target, reference.targetFields, key) : undefined;
    return () => {
      const text = reference ? name?.().label : truncate(toDisplayText(field, row[field.name]), MAX_VALUE_LENGTH);
      return text ? `“${text}”` : 'nothing';
    };
  }
}
