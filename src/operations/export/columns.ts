// The columns that an export can have, and how each gets its cells from a batch of stored rows.

import type { ComputedColumn } from '../../model/computed-columns.js';
import { optionalKeyOf, type Key, type Row } from '../../model/fields/keys.js';
import { builtInTypeOf, fieldTypeOf } from '../../model/fields/registry.js';
import { UnparsedValue } from '../../model/fields/stored-value.js';
import { toExportText } from '../../model/fields/form-texts.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Field, Input, Link, Model } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import type { ExportCell } from '../../sheets/write-csv.js';
import { countPerOwner } from '../../store/read/link-previews.js';
import { chunkByLinkCount, readLinksOfEach, OWNERS_PER_COUNT } from '../../store/read/stored-links.js';
import type { ReadRunner } from '../../store/read/batches.js';
import { ownerReferenceOf, type CountedRelation } from '../../store/sql/counts.js';
import { chunksOf, distinct, mapSeries } from '../../util/collections.js';
import { countHeading, defaultColumnsOf, type SheetColumn, type SheetSubject } from '../spreadsheets/columns.js';
import { NameDirectory } from '../spreadsheets/name-directory.js';
import { joinNames } from '../spreadsheets/name-lists.js';

/** A column that can be asked for: a value, a list of linked records, a count, or an app's computed column. */
export type ExportableColumn =
  { input: Input } | { link: Link } | { counted: CountedRelation } | { computed: ComputedColumn };

/** A column that is ready to produce cells. */
export interface ExportColumn {
  heading: string;
  /** The fields that `cellsOf` needs in each row. */
  fields: Field[];
  cellsOf(rows: Row[]): Promise<ExportCell[]> | ExportCell[];
}

/** Every value, followed by the app's computed columns. */
export function defaultExportColumns(
  rights: Rights,
  subject: SheetSubject,
  computed: ComputedColumn[] = [],
): ExportableColumn[] {
  return [...defaultColumnsOf(subject, rights), ...computed.map((column) => ({ computed: column }))];
}

/** Puts any missing key columns first, so that an import of the file can find each record again. */
export function withKeyColumns(rights: Rights, model: Model, columns: ExportableColumn[]): ExportableColumn[] {
  const isPresent = (input: Input): boolean => columns.some((column) => 'input' in column && column.input === input);
  const missing = rights.inputsOf(model).filter((input) => isSubset(input.fields, model.key) && !isPresent(input));
  return [...missing.map((input) => ({ input })), ...columns];
}

/** Loads the record names that the columns need. Columns of binary data are left out. */
export async function prepareColumns(
  read: ReadRunner,
  rights: Rights,
  subject: SheetSubject,
  wanted: ExportableColumn[],
): Promise<ExportColumn[]> {
  const defaults = defaultColumnsOf(subject, rights);
  const columns = await mapSeries(wanted, async (column): Promise<ExportColumn | undefined> => {
    if ('input' in column) {
      const known = defaults.find(({ input }) => input.name === column.input.name);
      return known && valueColumn(read, known);
    }
    if ('link' in column) return linkColumn(read, column.link);
    if ('counted' in column) return countColumn(read, column.counted);
    const cellsOf = async (rows: Row[]): Promise<ExportCell[]> => {
      const cells = await column.computed.computeCells(rows);
      return cells.map(({ numeric, exported }) => (numeric ? { kind: 'number', text: exported } : exported));
    };
    return { heading: column.computed.heading, fields: subject.model.fields, cellsOf };
  });
  return columns.filter((column) => column !== undefined);
}

async function valueColumn(read: ReadRunner, { heading, input }: SheetColumn): Promise<ExportColumn> {
  const { reference, fields } = input;
  const directory = reference && (await NameDirectory.load(read, reference));
  const kind = cellKindOf(input);
  const cellOf = (row: Row): ExportCell => {
    const key = directory && optionalKeyOf(fields, row);
    if (key) return directory.nameOf(key);
    const text = toExportText(input, row);
    return kind && !(row[fields[0].name] instanceof UnparsedValue) ? { kind, text } : text;
  };
  return { heading, fields, cellsOf: (rows) => rows.map(cellOf) };
}

/** Returns undefined for text. A field with an app's own format is text too, since the format may return anything. */
function cellKindOf({ reference, fields: [field] }: Input): 'number' | 'date' | 'boolean' | undefined {
  if (reference || field.list || fieldTypeOf(field).format !== builtInTypeOf(field).format) return undefined;
  if (/Int|Float|Decimal/.test(field.type)) return 'number';
  return field.type === 'DateTime' ? 'date' : field.type === 'Boolean' ? 'boolean' : undefined;
}

async function linkColumn(read: ReadRunner, link: Link): Promise<ExportColumn> {
  const directory = await NameDirectory.load(read, link.far);
  const toCell = (keys: Key[]): string => joinNames(link.position ? keys : directory.sortByLabel(keys), directory);
  const cellsOf = async (rows: Row[]): Promise<string[]> => (await readLinkedKeys(read, link, rows)).map(toCell);
  return { heading: link.formName, fields: link.near.targetFields, cellsOf };
}

/** Returns for each owner the keys of its linked records, in the relation's order if the relation has one. */
export async function readLinkedKeys(read: ReadRunner, link: Link, owners: Row[]): Promise<Key[][]> {
  const keys: Key[][] = [];
  for await (const group of chunkByLinkCount(read, [link], owners))
    for (const links of await readLinksOfEach(read, link, group))
      keys.push(distinct(links.map(({ target }) => target)));
  return keys;
}

function countColumn(read: ReadRunner, relation: CountedRelation): ExportColumn {
  const cellsOf = async (rows: Row[]): Promise<ExportCell[]> => {
    const chunks = chunksOf(rows, OWNERS_PER_COUNT);
    const counts = await mapSeries(chunks, (chunk) => read((db) => countPerOwner(db, relation, chunk)));
    return counts.flat().map((count) => ({ kind: 'number', text: String(count) }));
  };
  return { heading: countHeading(relation), fields: ownerReferenceOf(relation).targetFields, cellsOf };
}
