import type { Key, Row } from '../../../model/fields/keys.js';
import type { Input } from '../../../model/schema/description.js';
import { formatNumber } from '../../../model/schema/words.js';
import { countRelated } from '../../../operations/merge/references.js';
import type { MergeReport } from '../../../operations/merge/report.js';
import type { MergeRequest } from '../../../operations/merge/request.js';
import { withOutsideParents } from '../../../operations/merge/self-references.js';
import { inputDiffers, isInputEmpty, chooseSources, findSurvivor } from '../../../operations/merge/values.js';
import { nameRows } from '../../../store/read/names.js';
import { nameReferencedDistinctly, disambiguate } from '../../../store/read/disambiguate.js';
import { Session } from '../../../store/session.js';
import { zip } from '../../../util/collections.js';
import { mergeNames } from '../../binding/merge-form.js';
import { nameCell, valueCell, type Cell } from '../cells.js';
import type { ViewContext } from '../context.js';

/** What each section of the merge page is loaded from. `records` are the records to be merged, as they are stored. */
export interface MergeContext {
  context: ViewContext;
  db: Session;
  request: MergeRequest;
  report: MergeReport;
  records: Row[];
}

/** The merge page's table, with a column for each record. The survivor is the record that stays. */
export interface Comparison {
  records: { key: Key; name: Cell; isSurvivor: boolean; leaveOutHref: string | undefined }[];
  values: ComparedValue[];
  /** For each relation, how many related rows each record has. */
  counts: { title: string; counts: string[] }[];
}

interface ComparedValue {
  title: string;
  /** Set instead of `cells` if all the records have the same value. */
  common?: Cell;
  /** The form name of the row's radio buttons, if the person can choose which value to keep. */
  name?: string;
  cells: { value: Cell; isKept: boolean }[];
}

export async function loadComparison({ context, db, request, records }: MergeContext): Promise<Comparison> {
  const { model, keys, survivor } = request;
  const inputs = context.rights.inputsOf(model);
  // A record's parent may be one of the merged records. The candidates point at the nearest ancestor that is not.
  const candidates = withOutsideParents(model, records, findSurvivor(request, records));
  const survivorRow = findSurvivor(request, candidates);
  const sources = chooseSources(request, candidates);
  const referenced = await nameReferencedDistinctly(db, inputs, candidates);
  const compareInput = (input: Input): ComparedValue => {
    const { title } = input;
    const cells = candidates.map((candidate) => ({
      value: valueCell(context, input, candidate, referenced),
      isKept: candidate === (sources.get(input) ?? survivorRow),
    }));
    if (!candidates.some((other) => inputDiffers(input, survivorRow, other)))
      return { title, common: cells[0]?.value, cells: [] };
    return { title, name: sources.has(input) ? mergeNames.source + input.name : undefined, cells };
  };
  const names = await disambiguate(db, model, await nameRows(db, model, records));
  const related = await countRelated(db, model, records);
  return {
    records: zip(keys, names).map(([key, name]) => {
      const otherKeys = keys.filter((other) => other !== key);
      const leaveOutHref = keys.length > 2 ? context.urls.merge(model, otherKeys) : undefined;
      return { key, name: nameCell(context, model, name), isSurvivor: key === survivor, leaveOutHref };
    }),
    values: inputs.filter((input) => !records.every((record) => isInputEmpty(input, record))).map(compareInput),
    counts: related.map(({ title, counts }) => ({ title, counts: counts.map(formatNumber) })),
  };
}
