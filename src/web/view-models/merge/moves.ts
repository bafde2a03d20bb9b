// Describes what a merge moves from the duplicates to the survivor, for the preview and for the message afterwards.

import { compareLabels } from '../../../model/fields/folding.js';
import { isParty } from '../../../model/schema/relations.js';
import { joinAnd, formatCount, lowerFirst, formatNumber } from '../../../model/schema/words.js';
import type { MergeResult } from '../../../operations/merge.js';
import { findOrdering } from '../../../operations/merge/positions.js';
import { findLinkThrough, titleOfReferringRows } from '../../../operations/merge/references.js';
import type { MoveCounts } from '../../../operations/merge/report.js';
import { findSurvivor } from '../../../operations/merge/values.js';
import { nameAffectedRows } from '../../../store/read/delete-plan.js';
import { disambiguate } from '../../../store/read/disambiguate.js';
import { whereKeyIn } from '../../../store/sql/fragments.js';
import { toForeignKey } from '../../../store/sql/links.js';
import { mapSeries } from '../../../util/collections.js';
import { andMore, nameCell, type Cell } from '../cells.js';
import type { MergeContext } from './comparison.js';

/** What happens to the links or records of one relation. */
export interface MovesView {
  title: string;
  /** "3 move, 1 is there already and is kept once" */
  text: string;
  examples: Cell[];
  more: string;
}

const MAX_EXAMPLES = 10;

export async function loadMoves({ context, db, request, report, records }: MergeContext): Promise<MovesView[]> {
  const duplicates = records.filter((record) => record !== findSurvivor(request, records));
  const allCounts = [...report.countsByReference.values()].filter((counts) => describeCounts(counts) !== '');
  return mapSeries(allCounts, async (counts) => {
    const { reference } = counts;
    const { model, target, fields } = reference;
    const link = findLinkThrough(context.rights, reference);
    const foreignKeys = duplicates.map((duplicate) => toForeignKey(reference, duplicate));
    const affected = { model, where: whereKeyIn(fields, foreignKeys), references: [reference] };
    const namedEnd = link?.join.symmetric ? model.join?.parties[1] : link?.far;
    // Rows that point at a link, and not at a merged record, get no examples: nobody would recognise the link's ID.
    const names = target === request.model ? await nameAffectedRows(db, affected, namedEnd, MAX_EXAMPLES) : [];
    const namedModel = link?.far.target ?? model;
    const distinctNames = await disambiguate(db, namedModel, names);
    const total = counts.moved + counts.combined + counts.displaced + counts.selfLinks;
    return {
      title: titleOfReferringRows(context.rights, reference),
      text: describeCounts(counts),
      examples: distinctNames.sort(compareLabels).map((name) => nameCell(context, namedModel, name)),
      more: names.length > 0 ? andMore(total - names.length) : '',
    };
  });
}

function describeCounts(counts: MoveCounts): string {
  const phrase = (count: number, one: string, many: string): string[] =>
    count > 0 ? [`${formatNumber(count)} ${count === 1 ? one : many}`] : [];
  const order = findOrdering(counts.reference);
  const positionNote = order ? `, with a new ${lowerFirst(order.field.title)} after the last` : '';
  const outcome = isParty(counts.reference) ? 'removed' : 'kept, but no longer linked';
  const between = 'between the merged records';
  return [
    ...phrase(counts.moved, `moves${positionNote}`, `move${positionNote}`),
    ...phrase(counts.combined, 'is there already and is kept once', 'are there already and are kept once'),
    ...phrase(counts.displaced, `has to give way and is ${outcome}`, `have to give way and are ${outcome}`),
    ...phrase(counts.selfLinks, `is ${between} and is removed`, `are ${between} and are removed`),
  ].join('; ');
}

/** "Merged “Anne” into “Ann”. 3 links and 2 albums moved." */
export function mergedMessage({ duplicates, survivor, moved }: MergeResult): string {
  const counts = moved.map(({ noun, count }) => formatCount(count, noun));
  return `Merged ${duplicates} into “${survivor}”.${counts.length > 0 ? ` ${joinAnd(counts)} moved.` : ''}`;
}
