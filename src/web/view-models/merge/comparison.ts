import type { Key, Row } from '../../../model/fields/keys.js';
import type { Input } from '../../../model/schema/description.js';
import { numeral } from '../../../model/schema/words.js';
import { countRelated } from '../../../operations/merge/pointers.js';
import type { MergeRequest } from '../../../operations/merge/request.js';
import { untied } from '../../../operations/merge/trees.js';
import { differs, isEmpty, sourcesOf, survivorAmong } from '../../../operations/merge/values.js';
import { nameRows } from '../../../store/read/names.js';
import { nameReferencedApart, toldApart } from '../../../store/read/namesakes.js';
import { Session } from '../../../store/session.js';
import { zip } from '../../../util/collections.js';
import { mergeNames } from '../../binding/merge-form.js';
import { nameCell, valueCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';

/** The records side by side. */
export interface Comparison {
  records: { key: Key; name: Cell; isSurvivor: boolean; leaveOutHref: string | undefined }[];
  values: ComparedValue[];
  counts: { title: string; counts: string[] }[];
}

interface ComparedValue {
  title: string;
  /** Set where all records have the same. */
  common?: Cell;
  /** That of its radio buttons, where it can be chosen. */
  name?: string;
  cells: { value: Cell; isKept: boolean }[];
}

export async function compare(
  context: ViewContext,
  db: Session,
  request: MergeRequest,
  records: Row[],
): Promise<Comparison> {
  const { model, keys, survivor } = request;
  const inputs = context.rights.inputsOf(model);
  const candidates = untied(model, records, survivorAmong(request, records));
  const own = survivorAmong(request, candidates);
  const sources = sourcesOf(request, candidates);
  const referenced = await nameReferencedApart(db, inputs, candidates);
  const compared = (input: Input): ComparedValue => {
    const { title } = input;
    const cells = candidates.map((candidate) => ({
      value: valueCell(context, input, candidate, referenced),
      isKept: candidate === (sources.get(input) ?? own),
    }));
    if (!candidates.some((other) => differs(input, own, other))) return { title, common: cells[0]?.value, cells: [] };
    return { title, name: sources.has(input) ? mergeNames.source + input.name : undefined, cells };
  };
  const names = await toldApart(db, model, await nameRows(db, model, records));
  return {
    records: zip(keys, names).map(([key, name]) => ({
      key,
      name: nameCell(context, model, name),
      isSurvivor: key === survivor,
      leaveOutHref:
        keys.length > 2
          ? context.urls.merge(
              model,
              keys.filter((other) => other !== key),
            )
          : undefined,
    })),
    values: inputs.filter((input) => !records.every((record) => isEmpty(input, record))).map(compared),
    counts: (await countRelated(db, model, records)).map(({ title, counts }) => ({
      title,
      counts: counts.map(numeral),
    })),
  };
}
