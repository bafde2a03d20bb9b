import { and, or, sql } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import type { Model } from '../../model/schema/description.js';
import { isParty } from '../../model/schema/relations.js';
import { readerOf, walk } from '../../store/read/walk.js';
import { among, pairwise } from '../../store/sql/fragments.js';
import { pointingAt } from '../../store/sql/links.js';
import { rowsWhere } from '../../store/sql/scope.js';
import { withMirroredWrites } from '../../store/write/mirrors.js';
import { Writer } from '../../store/write/writer.js';
import { distinct } from '../../util/collections.js';
import { referencesInUse } from './pointers.js';

/**
 * Another program may have stored a symmetric link in one direction only. Each gets its other half before anything
 * moves, so that the two meet their twins alike.
 */
export async function repairSymmetricLinks(
  writer: Writer,
  merged: Model,
  records: Row[],
  losers: Row[],
): Promise<void> {
  const { db, journal } = writer;
  const references = merged.links.some(({ join }) => join.symmetric) ? await referencesInUse(db, merged, losers) : [];
  for (const model of distinct(references.filter(isParty).map((reference) => reference.model))) {
    const [one, other] = model.join?.symmetric ? model.join.parties : [];
    if (!one || !other) continue;
    const isMirror = pairwise([...one.fields, ...other.fields], 'mirror', [...other.fields, ...one.fields], 't');
    const isHalf = and([
      or(
        [one, other].map((end) =>
          among(
            end.fields,
            records.map((record) => pointingAt(end, record)),
          ),
        ),
      ),
      sql`NOT EXISTS (SELECT 1 ${rowsWhere(db.unscoped, model, isMirror, { alias: 'mirror' })})`,
    ]);
    for await (const rows of walk(readerOf(db), model, model.fields, () => isHalf)) {
      const writes = await withMirroredWrites(
        db,
        model,
        rows.map((before) => ({ before, values: {}, at: {} })),
      );
      await writer.write(
        model,
        writes.filter(({ before }) => !before),
      );
      await journal.endPartIfFull();
    }
  }
}
