// Describes what a merge moves from the duplicates to the survivor, for the preview and for the message afterwards.

import { byLabel } from '../../../model/fields/folding.js';
import type { Row } from '../../../model/fields/keys.js';
import { isParty } from '../../../model/schema/relations.js';
import { allOf, counted, lowered, numeral } from '../../../model/schema/words.js';
import type { MergeResult } from '../../../operations/merge.js';
import { orderWithin } from '../../../operations/merge/order.js';
import { linkThrough, titleOfPointing } from '../../../operations/merge/pointers.js';
import { MergeReport, type MergeTally } from '../../../operations/merge/report.js';
import type { MergeRequest } from '../../../operations/merge/request.js';
import { survivorAmong } from '../../../operations/merge/values.js';
import { nameAffected } from '../../../store/read/delete-plan.js';
import { toldApart } from '../../../store/read/namesakes.js';
import { Session } from '../../../store/session.js';
import { among } from '../../../store/sql/fragments.js';
import { pointingAt } from '../../../store/sql/links.js';
import { mapInTurn } from '../../../util/collections.js';
import { andMore, nameCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';

/** What happens to the links or records of one relation. */
export interface MovesView {
  title: string;
  /** "3 move, 1 is there already and is kept once" */
  text: string;
  examples: Cell[];
  more: string;
}

const MAX_EXAMPLES = 10;

export async function loadMoves(
  context: ViewContext,
  db: Session,
  request: MergeRequest,
  report: MergeReport,
  records: Row[],
): Promise<MovesView[]> {
  const duplicates = records.filter((record) => record !== survivorAmong(request, records));
  const tallies = [...report.tallies.values()].filter((tally) => describeTally(tally) !== '');
  return mapInTurn(tallies, async (tally) => {
    const { reference } = tally;
    const { model, target, fields } = reference;
    const link = linkThrough(context.rights, reference);
    const foreignKeys = duplicates.map((duplicate) => pointingAt(reference, duplicate));
    const affected = { model, where: among(fields, foreignKeys), references: [reference] };
    const namedEnd = link?.join.symmetric ? model.join?.parties[1] : link?.far;
    // Rows that point at a link, and not at a merged record, get no examples: nobody would recognise the link's ID.
    const names = target === request.model ? await nameAffected(db, affected, namedEnd, MAX_EXAMPLES) : [];
    const namedModel = link?.far.target ?? model;
    const total = tally.moved + tally.twins + tally.rivals + tally.selfLinks;
    return {
      title: titleOfPointing(context.rights, reference),
      text: describeTally(tally),
      examples: (await toldApart(db, namedModel, names))
        .sort(byLabel)
        .map((name) => nameCell(context, namedModel, name)),
      more: names.length > 0 ? andMore(total - names.length) : '',
    };
  });
}

function describeTally(tally: MergeTally): string {
  const phrase = (count: number, one: string, many: string): string[] =>
    count > 0 ? [`${numeral(count)} ${count === 1 ? one : many}`] : [];
  const order = orderWithin(tally.reference);
  const positionNote = order ? `, with a new ${lowered(order.field.title)} after the last` : '';
  const outcome = isParty(tally.reference) ? 'removed' : 'kept, but no longer linked';
  return [
    ...phrase(tally.moved, `moves${positionNote}`, `move${positionNote}`),
    ...phrase(tally.twins, 'is there already and is kept once', 'are there already and are kept once'),
    ...phrase(tally.rivals, `has to give way and is ${outcome}`, `have to give way and are ${outcome}`),
    ...phrase(
      tally.selfLinks,
      'is between the merged records and is removed',
      'are between the merged records and are removed',
    ),
  ].join('; ');
}

/** "Merged “Anne” into “Ann”. 3 links and 2 albums moved." */
export function mergedMessage({ losers, survivor, moved }: MergeResult): string {
  const counts = moved.map(({ noun, count }) => counted(count, noun));
  return `Merged ${losers} into “${survivor}”.${counts.length > 0 ? ` ${allOf(counts)} moved.` : ''}`;
}
