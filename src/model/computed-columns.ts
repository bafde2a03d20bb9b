// The `columns` option: extra values that an app computes from a record, shown in lists, details pages and exports.

import { SetupError } from '../util/setup-error.js';
import { formatDateTime } from './fields/date-time.js';
import { toAppRow } from './fields/app-values.js';
import type { Row } from './fields/keys.js';
import type { Asker, Awaitable, Structural, ModelName, RecordOf } from './policies/client-types.js';
import { checkShape, filterByWhen, type ReportFailure } from './policies/app-callbacks.js';
import type { Model, Schema } from './schema/description.js';
import { getModel } from './schema/lookup.js';
import { upperFirst, humanize } from './schema/words.js';

export type Columns<Client = unknown> = Structural<{
  [Name in ModelName<Client>]?: Record<string, Column<Client, Name>>;
}>;

export type Column<Client = unknown, Name = string> = Structural<{
  title?: string;
  /** Decides who sees the column. By default, everyone who may read the model does. */
  when?: (asker: Asker) => Awaitable<boolean>;
  /** Computes the cell. A field that is hidden from the person is null in `record`. */
  value: (asked: Asker & { record: RecordOf<Client, Name> }) => Awaitable<ColumnValue>;
}>;

type ColumnValue = string | number | bigint | boolean | Date | { toFixed(): string } | null | undefined;

/** An app's column, bound to the person who is asking. */
export interface ComputedColumn {
  title: string;
  /** The column's heading in an export. */
  heading: string;
  /** Call this outside any transaction, because the app's function may run queries of its own. */
  computeCells(records: Row[]): Promise<ComputedCell[]>;
}

interface ComputedCell {
  text: string;
  numeric: boolean;
  /** The cell's text in an export. */
  exported: string;
}

/** Validates the option at startup, and throws a `SetupError` for a mistake. */
export function checkColumns(schema: Schema, columns: Columns): void {
  for (const [modelName, modelColumns = {}] of Object.entries(columns)) {
    const model = getModel(schema, modelName);
    for (const [name, column] of Object.entries(modelColumns)) {
      const path = `columns.${modelName}.${name}`;
      checkShape(path, column, { title: 'string', when: 'function', value: 'function' }, 'value');
      const inputNames = model.inputs.flatMap((input) => [input.name, input.reference?.name]);
      if (inputNames.some((inputName) => inputName?.toLowerCase() === name.toLowerCase()))
        throw new SetupError(`${path} has the name of a field. Give it another.`);
    }
  }
}

const ERROR_CELL: ComputedCell = { text: '(error)', exported: '(error)', numeric: false };

/** The computed columns of a model that this person may see. */
export async function visibleComputedColumns(
  columns: Columns,
  model: Model,
  asker: Asker,
  report: ReportFailure,
): Promise<ComputedColumn[]> {
  const offered = await filterByWhen(asker, columns[model.name]);
  return offered.map(([name, { title = humanize(name), value }]): ComputedColumn => ({
    title,
    heading: upperFirst(name),
    async computeCells(records) {
      // The calls run concurrently, so that Prisma can batch the app's per-record queries into one.
      const outcomes = await Promise.allSettled(
        records.map(async (row) => toCell(await value({ ...asker, record: toAppRow(model, row) }))),
      );
      const failure = outcomes.find((outcome) => outcome.status === 'rejected');
      if (failure) report(`columns.${model.name}.${name}`, failure.reason, 'so its cell says "(error)"');
      return outcomes.map((outcome) => (outcome.status === 'fulfilled' ? outcome.value : ERROR_CELL));
    },
  }));
}

function toCell(value: ColumnValue): ComputedCell {
  if (value instanceof Date) return { text: formatDateTime(value), exported: value.toISOString(), numeric: false };
  if (typeof value === 'boolean') return { text: value ? 'Yes' : 'No', exported: String(value), numeric: false };
  const text = value == null ? '' : typeof value === 'object' ? value.toFixed() : String(value);
  return { text, exported: text, numeric: value != null && typeof value !== 'string' };
}
