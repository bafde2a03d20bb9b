import { displayInstant } from '../../../model/fields/date-time.js';
import { counted, lowered } from '../../../model/schema/words.js';
import type { HistoryEvent } from '../../../store/history/read.js';
import { isLinkStep, stepsOf } from '../../../store/history/tables.js';
import type { Session } from '../../../store/session.js';
import { nameCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';
import { LineWriter, Mentions, rowsOf, type Line } from './lines.js';

/** What one change did to one record. */
export interface HistoryEventView {
  href: string;
  who: string;
  when: string;
  /** "changed the job post" */
  did: string;
  record: Cell;
  /** Set where the change was about many records: "imported 300 links". */
  summary: string | undefined;
  isUndo: boolean;
  undone: boolean;
  lines: Line[];
  more: string | undefined;
}

export async function happeningViews(
  context: ViewContext,
  db: Session,
  happenings: HistoryEvent[],
  maxSteps: number,
): Promise<HistoryEventView[]> {
  const { schema, rights, urls } = context;
  const mentions = new Mentions();
  const writer = new LineWriter(rights, mentions);
  const pending = happenings.flatMap((happening) => {
    const model = schema.models.find(({ name }) => name === happening.entry.model);
    if (!model) return [];
    const steps = writer.visibleSteps(model, stepsOf(happening.entry));
    const lines = steps.slice(0, maxSteps).flatMap((step) => writer.linesOf(model, step));
    return [{ ...happening, model, steps, lines, name: mentions.of(model, model.key, happening.entry.key) }];
  });
  await mentions.load(db);

  return pending.map(({ change, undoneBy, isCutShort, model, steps, lines, name }) => {
    const ownSteps = steps.filter((step) => !isLinkStep(step));
    // One that was deleted or created may have been changed on the way.
    const own = ownSteps.findLast((step) => rowsOf(model, step).includes(undefined)) ?? ownSteps[0];
    const [before, after] = own ? rowsOf(model, own) : [{}, {}];
    const isBack = change.undoes !== null || own?.[3] !== null;
    const verb = !after ? 'deleted' : before ? 'changed' : isBack ? 'restored' : 'created';
    return {
      href: urls.change(change.id),
      who: change.who,
      when: displayInstant(change.at),
      did: `${verb} the ${lowered(model.title)}`,
      record: nameCell(context, model, name()),
      summary: change.summary ?? undefined,
      isUndo: change.undoes !== null,
      undone: undoneBy !== undefined,
      lines: lines.map(({ title, text }) => ({ title, text: text() })),
      more:
        steps.length > maxSteps
          ? `and ${isCutShort ? 'over ' : ''}${counted(steps.length - maxSteps, 'more link')}`
          : undefined,
    };
  });
}
