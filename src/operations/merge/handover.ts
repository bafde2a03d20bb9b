// The last step of a merge: the losers go, and the survivor takes the chosen values, unique ones too.

import { keyOf, optionalKeyOf, pick, type Row } from '../../model/fields/keys.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { lowered } from '../../model/schema/words.js';
import { isSame } from '../../store/history/values.js';
import { titlesOf } from '../../store/write/constraints.js';
import { refusalOf } from '../../store/write/edit.js';
import { clashingUniques, spareValues } from '../../store/write/spare-values.js';
import { Writer } from '../../store/write/writer.js';
import { distinct } from '../../util/collections.js';
import { Mover } from './mover.js';
import { followsUpdates, referencesInUse } from './pointers.js';
import { MergeReport } from './report.js';
import type { MergeRequest } from './request.js';
import { rewrite } from './values.js';

export async function handOver(
  writer: Writer,
  request: MergeRequest,
  survivor: Row,
  losers: Row[],
  values: Row,
): Promise<Row> {
  const { model } = request;
  const wanted = { ...survivor, ...values };
  const affected = (await referencesInUse(writer.db, model, [survivor])).filter(
    ({ targetFields }) => keyOf(targetFields, survivor) !== keyOf(targetFields, wanted),
  );
  const stranded = affected.find(({ targetFields }) => optionalKeyOf(targetFields, wanted) === undefined);
  if (stranded) {
    const titles = titlesOf(writer.db, model, stranded.targetFields);
    throw refusalOf(
      `The ${lowered(model.title)} that stays needs a value for ${titles}, since other records point at it by that.`,
    );
  }

  const unmoved = affected.filter((reference) => !followsUpdates(reference));
  const [host] = unmoved.length > 0 ? losers : [];
  await remove(
    writer,
    model,
    losers.filter((loser) => loser !== host),
    wanted,
  );
  const changed = host ? await byWayOf(host, writer, request, unmoved, survivor, wanted) : survivor;
  return rewrite(writer, model, changed, values);
}

/** A row that is only put out of sight would still hold its unique values. */
async function remove(writer: Writer, model: Model, losers: Row[], wanted: Row): Promise<void> {
  const isSoft = (loser: Row): boolean => !!model.softDelete && clashingUniques(model, loser, wanted).length === 0;
  await writer.delete(model, losers.filter(isSoft), {});
  await writer.erase(
    model,
    losers.filter((loser) => !isSoft(loser)),
  );
}

/** Where a foreign key does not follow the value that it points at, its rows wait at a loser while that changes. */
async function byWayOf(
  loser: Row,
  writer: Writer,
  request: MergeRequest,
  references: Reference[],
  survivor: Row,
  wanted: Row,
): Promise<Row> {
  const { model } = request;
  const moveAll = async (from: Row, to: Row): Promise<void> => {
    // None of this is news to the person, and how much there is of it depends on their choices.
    const mover = new Mover(writer, request, new MergeReport());
    mover.forward(references, from, to);
    await mover.moveAll();
  };
  const fields = distinct(references.flatMap(({ targetFields }) => targetFields)).filter(
    (field) => !isSame(field, survivor, wanted),
  );
  const host = await rewrite(writer, model, loser, await spareValues(writer.db, model, fields));
  await moveAll(survivor, host);
  const changed = await rewrite(writer, model, survivor, pick(wanted, fields));
  await moveAll(host, changed);
  await writer.erase(model, [host]);
  return changed;
}
