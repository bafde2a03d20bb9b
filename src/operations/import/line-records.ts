import { optionalKeyOf, rowOfKey, type Key } from '../../model/fields/keys.js';
import type { Link } from '../../model/schema/description.js';
import type { Line } from '../../sheets/sheet.js';
import { namingFields, plainLabel, visibleLabels } from '../../store/read/names.js';
import { findByKey } from '../../store/rows.js';
import { IntList, TextList } from '../../util/packed-collections.js';
import type { ImportRun } from './import-run.js';

/** The record that each line of a file turned out to be, for the links in its other columns. */
export class LineRecords {
  private readonly keys = new TextList();
  private readonly areNew = new IntList();
  /** By line: the number of a key plus 1, or else the first line about the same record, as a negative number. */
  private readonly entries = new IntList();

  set(line: number, key: Key, isNew: boolean): void {
    this.areNew.add(Number(isNew));
    this.entries.set(line, this.keys.add(key) + 1);
  }

  setAsLine(line: number, firstLine: number): void {
    this.entries.set(line, -firstLine);
  }

  /** Nothing for a line that has failed or was passed over. */
  of(line: number): { key: Key; isNew: boolean } | undefined {
    const entry = this.entries.at(line);
    if (entry <= 0) return entry < 0 ? this.of(-entry) : undefined;
    return { key: this.keys.at(entry - 1), isNew: this.areNew.at(entry - 1) === 1 };
  }
}

export interface LineOwner {
  /** As the links point at it. Missing where that value is empty. */
  key: Key | undefined;
  label: string;
  /** Whether the person may change these links of this record. */
  mayChange: boolean;
}

/** A new record may not be in the person's sight before it has its links, so its key is taken on trust. */
export async function ownersOf(
  { request, writer: { db } }: ImportRun,
  link: Link,
  records: LineRecords,
  lines: Line[],
): Promise<Map<Line, LineOwner>> {
  const { model, rights } = request;
  const { targetFields } = link.near;
  const known = lines.flatMap((line) =>
    [records.of(line.number)].flatMap((record) => (record ? [{ line, ...record }] : [])),
  );
  const label = visibleLabels(rights, model);
  const rows = await findByKey(
    db.unscoped,
    model,
    model.key,
    known.map(({ key }) => rowOfKey(model.key, key)),
    [...namingFields(model), ...targetFields],
  );
  const mayChangeNew = request.context.editable(model, undefined).links.has(link);
  const mayChangeStored = rights.can(model, 'edit') && request.context.editable(model, '').links.has(link);
  return new Map(
    known.map(({ line, key, isNew }) => {
      const row = rows.get(key) ?? {};
      const mayChange = isNew ? mayChangeNew : mayChangeStored;
      return [
        line,
        { key: optionalKeyOf(targetFields, row), label: plainLabel(model, row, undefined, label), mayChange },
      ];
    }),
  );
}
