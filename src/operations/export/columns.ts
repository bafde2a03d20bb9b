import type { ComputedColumn } from '../../model/computed-columns.js';
import { optionalKeyOf, type Key, type Row } from '../../model/fields/keys.js';
import { builtInTypeOf, typeOf } from '../../model/fields/registry.js';
import { UnparsedValue } from '../../model/fields/stored.js';
import { exportedText } from '../../model/fields/texts.js';
import { Rights } from '../../model/policies/rights.js';
import type { Field, Input, Link, Model } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import type { WrittenCell } from '../../sheets/write.js';
import { countEach } from '../../store/read/link-previews.js';
import { inLightGroups, linksOfEach, OWNERS_PER_COUNT } from '../../store/read/stored-links.js';
import type { Reader } from '../../store/read/walk.js';
import { towardsOwner, type Countable } from '../../store/sql/counts.js';
import { chunksOf, distinct, mapInTurn } from '../../util/collections.js';
import { columnsOf, countHeading, type Column, type Target } from '../spreadsheets/columns.js';
import { Directory } from '../spreadsheets/directory.js';
import { cellNaming } from '../spreadsheets/several.js';

/** A column that an export can have. */
export type Exportable = { input: Input } | { link: Link } | { counted: Countable } | { computed: ComputedColumn };

/** A column of one export. */
export interface ExportColumn {
  heading: string;
  /** What it needs of each row. */
  fields: Field[];
  cellsOf(rows: Row[]): Promise<WrittenCell[]> | WrittenCell[];
}

/** Every value, and then the app's own columns. */
export function plainColumns(rights: Rights, target: Target, computed: ComputedColumn[] = []): Exportable[] {
  return [...columnsOf(target, rights), ...computed.map((column) => ({ computed: column }))];
}

/** With the key before them, by which an import finds each record again. */
export function withKey(rights: Rights, model: Model, shown: Exportable[]): Exportable[] {
  const isShown = (input: Input): boolean => shown.some((column) => 'input' in column && column.input === input);
  const key = rights.inputsOf(model).filter((input) => isSubset(input.fields, model.key) && !isShown(input));
  return [...key.map((input) => ({ input })), ...shown];
}

/** Binary data is left out. */
export async function prepared(
  read: Reader,
  rights: Rights,
  target: Target,
  wanted: Exportable[],
): Promise<ExportColumn[]> {
  const usual = columnsOf(target, rights);
  const columns = await mapInTurn(wanted, async (column): Promise<ExportColumn | undefined> => {
    if ('input' in column) {
      const known = usual.find(({ input }) => input.name === column.input.name);
      return known && valueColumn(read, known);
    }
    if ('link' in column) return linkColumn(read, column.link);
    if ('counted' in column) return countColumn(read, column.counted);
    const cellsOf = async (rows: Row[]): Promise<WrittenCell[]> =>
      (await column.computed.cellsOf(rows)).map(({ numeric, exported }) =>
        numeric ? { kind: 'number', text: exported } : exported,
      );
    return { heading: column.computed.heading, fields: target.model.fields, cellsOf };
  });
  return columns.filter((column) => column !== undefined);
}

export async function valueColumn(read: Reader, { heading, input }: Column): Promise<ExportColumn> {
  const { reference, fields } = input;
  const directory = reference && (await Directory.load(read, reference));
  const [[field], kind] = [fields, kindOf(input)];
  const cellOf = (row: Row): WrittenCell => {
    const key = directory && optionalKeyOf(fields, row);
    if (key) return directory.nameOf(key);
    const text = exportedText(input, row);
    return kind && !(row[field.name] instanceof UnparsedValue) ? { kind, text } : text;
  };
  return { heading, fields, cellsOf: (rows) => rows.map(cellOf) };
}

/** What an app's own format makes of a number may be anything. */
function kindOf({ reference, fields: [field] }: Input): 'number' | 'date' | 'boolean' | undefined {
  if (reference || field.list || typeOf(field).format !== builtInTypeOf(field).format) return undefined;
  if (/Int|Float|Decimal/.test(field.type)) return 'number';
  return field.type === 'DateTime' ? 'date' : field.type === 'Boolean' ? 'boolean' : undefined;
}

async function linkColumn(read: Reader, link: Link): Promise<ExportColumn> {
  const directory = await Directory.load(read, link.far);

  return {
    heading: link.formName,
    fields: link.near.targetFields,
    cellsOf: async (rows) =>
      (await targetsOf(read, link, rows)).map((keys) =>
        cellNaming(link.position ? keys : directory.alphabetical(keys), directory),
      ),
  };
}

/** What each of some records is linked to, in its own order if it has one. */
export async function targetsOf(read: Reader, link: Link, owners: Row[]): Promise<Key[][]> {
  const targets: Key[][] = [];
  for await (const group of inLightGroups(read, [link], owners))
    for (const links of await linksOfEach(read, link, group)) targets.push(distinct(links.map(({ target }) => target)));
  return targets;
}

function countColumn(read: Reader, counted: Countable): ExportColumn {
  return {
    heading: countHeading(counted),
    fields: towardsOwner(counted).targetFields,
    async cellsOf(rows) {
      const counts = await mapInTurn(chunksOf(rows, OWNERS_PER_COUNT), (some) =>
        read((db) => countEach(db, counted, some)),
      );
      return counts.flat().map((count) => ({ kind: 'number', text: String(count) }));
    },
  };
}
