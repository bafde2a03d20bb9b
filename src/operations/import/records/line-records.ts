// A file of records may have columns of links too. The links are imported in a second pass, which learns here which
// record each line became.

import { optionalKeyOf, parseValidKey, type Key, type Row } from '../../../model/fields/keys.js';
import type { Link } from '../../../model/schema/description.js';
import type { Line } from '../../../sheets/sheet.js';
import { namingFields, formatLabel, visibleLabels } from '../../../store/read/names.js';
import { findByKey } from '../../../store/rows.js';
import { IntList, TextList } from '../../../util/packed-collections.js';
import type { ImportRun } from '../import-run.js';

/** The record that owns the links on a line. */
export interface LineOwner {
  /** The value that the links' foreign key points at. Undefined if the record has no such value. */
  key: Key | undefined;
  label: string;
  canChangeLinks: boolean;
}

export class LineRecords {
  private readonly keys = new TextList();
  private readonly isNewByKey = new IntList();
  /** For each line: an index in `keys` plus 1, or the negated number of the first line about the same record, or 0. */
  private readonly entries = new IntList();

  set(line: number, key: Key, isNew: boolean): void {
    this.isNewByKey.add(Number(isNew));
    this.entries.set(line, this.keys.add(key) + 1);
  }

  setRepeat(line: number, firstLine: number): void {
    this.entries.set(line, -firstLine);
  }

  /** Returns undefined for a line that failed, or that "only add" or "only update" excluded. */
  private get(line: number): { key: Key; isNew: boolean } | undefined {
    const entry = this.entries.at(line);
    if (entry <= 0) return entry < 0 ? this.get(-entry) : undefined;
    return { key: this.keys.at(entry - 1), isNew: this.isNewByKey.at(entry - 1) === 1 };
  }

  /** Reads unscoped, because a new record may be hidden from the person until it has its links. */
  async findOwners({ request, writer }: ImportRun, link: Link, lines: Line[]): Promise<Map<Line, LineOwner>> {
    const { model, rights } = request;
    const { targetFields } = link.near;
    const imported = lines.flatMap((line) => {
      const record = this.get(line.number);
      return record ? [{ line, ...record }] : [];
    });
    const keys = imported.map(({ key }) => parseValidKey(model.key, key));
    const fields = [...namingFields(model), ...targetFields];
    const rows = await findByKey(writer.db.unscoped, model, model.key, keys, fields);
    const labels = visibleLabels(rights, model);
    const canChangeNew = request.context.editable(model, undefined).links.has(link);
    const canChangeStored = rights.can(model, 'edit') && request.context.editable(model, '').links.has(link);
    const toOwner = (row: Row, isNew: boolean): LineOwner => ({
      key: optionalKeyOf(targetFields, row),
      label: formatLabel(model, row, undefined, labels),
      canChangeLinks: isNew ? canChangeNew : canChangeStored,
    });
    return new Map(imported.map(({ line, key, isNew }) => [line, toOwner(rows.get(key) ?? {}, isNew)]));
  }
}
