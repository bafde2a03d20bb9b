import { formatDateTime } from '../../../model/fields/date-time.js';
import { formatCount, lowerFirst } from '../../../model/schema/words.js';
import type { HistoryEvent } from '../../../store/history/read.js';
import { isLinkStep, stepsOf } from '../../../store/history/tables.js';
import type { Session } from '../../../store/session.js';
import { nameCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import { HistoryLineBuilder, NameLoader, decodeStepRows, type HistoryLine } from './lines.js';

/** What one change did to one record. */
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

/** Puts history events into words. Each view lists at most `maxSteps` changed rows, and counts the rest in `more`. */
export async function loadEventViews(
  context: ViewContext,
  db: Session,
  events: HistoryEvent[],
  maxSteps: number,
): Promise<HistoryEventView[]> {
  const { schema, rights, urls } = context;
  const nameLoader = new NameLoader();
  const lineBuilder = new HistoryLineBuilder(rights, nameLoader);
  const pending = events.flatMap((event) => {
    const model = schema.models.find(({ name }) => name === event.entry.model);
    if (!model) return [];
    const steps = lineBuilder.visibleSteps(model, stepsOf(event.entry));
    const lines = steps.slice(0, maxSteps).flatMap((step) => lineBuilder.stepLines(model, step));
    return [{ ...event, model, steps, lines, name: nameLoader.request(model, model.key, event.entry.key) }];
  });
  await nameLoader.load(db);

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
      lines: lines.map(({ title, text }) => ({ title, text: text() })),
      more: omitted > 0 ? `and ${isCutShort ? 'over ' : ''}${formatCount(omitted, 'more link')}` : undefined,
    };
  });
}
