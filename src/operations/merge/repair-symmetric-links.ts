import { and, or, sql, type Sql } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import type { Model, Reference } from '../../model/schema/description.js';
import { isParty } from '../../model/schema/relations.js';
import { readRunnerFor, readInBatches } from '../../store/read/batches.js';
import { whereKeyIn, joinOn } from '../../store/sql/fragments.js';
import { toForeignKey } from '../../store/sql/links.js';
import { scopedFrom } from '../../store/sql/scope.js';
import { withMirroredWrites } from '../../store/write/symmetric-links.js';
import type { Writer } from '../../store/write/writer.js';
import { distinct } from '../../util/collections.js';
import { findReferencesInUse } from './references.js';

/**
 * A symmetric link is stored as two rows, one for each direction, but another program may have stored only one. This
 * adds the missing rows before a merge moves anything, so that both directions of a link collide in the same way.
 */
export async function repairSymmetricLinks(
  writer: Writer,
  model: Model,
  records: Row[],
  duplicates: Row[],
): Promise<void> {
  const { db, journal } = writer;
  if (!model.links.some(({ join }) => join.symmetric)) return;
  const references = await findReferencesInUse(db, model, duplicates);
  const pointsAtRecords = (end: Reference): Sql => {
    const values = records.map((record) => toForeignKey(end, record));
    return whereKeyIn(end.fields, values);
  };
  for (const joinModel of distinct(references.filter(isParty).map((reference) => reference.model))) {
    const [a, b] = joinModel.join?.symmetric ? joinModel.join.parties : [];
    if (!a || !b) continue;
    const isMirror = joinOn([...a.fields, ...b.fields], 'mirror', [...b.fields, ...a.fields], 't');
    const hasNoMirror = sql`NOT EXISTS (SELECT 1 ${scopedFrom(db.unscoped, joinModel, isMirror, { alias: 'mirror' })})`;
    const where = and([or([a, b].map(pointsAtRecords)), hasNoMirror]);
    for await (const rows of readInBatches(readRunnerFor(db), joinModel, joinModel.fields, () => where)) {
      // An update that changes nothing makes `withMirroredWrites` add an insert for the missing direction.
      const emptyUpdates = rows.map((before) => ({ before, values: {}, at: {} }));
      const inserts = (await withMirroredWrites(db, joinModel, emptyUpdates)).filter(({ before }) => !before);
      await writer.write(joinModel, inserts);
      await journal.endPartIfFull();
    }
  }
}
