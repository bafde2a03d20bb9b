import { byLabel } from '../../../model/fields/folding.js';
import type { Row } from '../../../model/fields/keys.js';
import { Rights } from '../../../model/policies/rights.js';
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
import { groupBy, mapInTurn } from '../../../util/collections.js';
import { nameCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';

/** What happens to the links or records of one relation. */
export interface MovesView {
  title: string;
  /** "3 move, 1 is there already and is kept once" */
  text: string;
  examples: Cell[];
  more: string;
}

const EXAMPLES = 10;

export async function movesOf(
  context: ViewContext,
  db: Session,
  request: MergeRequest,
  report: MergeReport,
  records: Row[],
): Promise<MovesView[]> {
  const losers = records.filter((record) => record !== survivorAmong(request, records));
  return mapInTurn(
    [...report.tallies.values()].filter((tally) => inWords(tally) !== ''),
    async (tally) => {
      const { reference, moved, twins, rivals, selfLinks } = tally;
      const { model, target, fields } = reference;
      const link = linkThrough(context.rights, reference);
      const far = link?.far;
      const where = among(
        fields,
        losers.map((loser) => pointingAt(reference, loser)),
      );
      // What moves with a link is not named, as nobody knows it by that link's ID.
      const names =
        target === request.model
          ? await nameAffected(
              db,
              { model, where, references: [reference] },
              link?.join.symmetric ? model.join?.parties[1] : far,
              EXAMPLES,
            )
          : [];
      const named = far?.target ?? model;
      const unnamed = moved + twins + rivals + selfLinks - names.length;
      return {
        title: titleOfPointing(context.rights, reference),
        text: inWords(tally),
        examples: (await toldApart(db, named, names)).sort(byLabel).map((name) => nameCell(context, named, name)),
        more: names.length > 0 && unnamed > 0 ? `and ${numeral(unnamed)} more` : '',
      };
    },
  );
}

function inWords({ reference, moved, twins, rivals, selfLinks }: MergeTally): string {
  const phrase = (count: number, one: string, many: string): string[] =>
    count > 0 ? [`${numeral(count)} ${count === 1 ? one : many}`] : [];
  const order = orderWithin(reference);
  const place = order ? `, with a new ${lowered(order.field.title)} after the last` : '';
  const fate = isParty(reference) ? 'removed' : 'kept, but no longer linked';
  return [
    ...phrase(moved, `moves${place}`, `move${place}`),
    ...phrase(twins, 'is there already and is kept once', 'are there already and are kept once'),
    ...phrase(rivals, `has to give way and is ${fate}`, `have to give way and are ${fate}`),
    ...phrase(
      selfLinks,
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
