// The `columns` option: values that an app works out from a record, for lists, details and exports.

import { SetupError } from '../util/setup-error.js';
import { displayInstant } from './fields/date-time.js';
import { rowForApp } from './fields/given.js';
import type { Row } from './fields/keys.js';
import type { Asker, Awaitable, ByMembers, ModelName, RecordOf } from './policies/client-types.js';
import { checkShape, offeredTo, type ReportFailure } from './policies/options.js';
import type { Input, Model, Schema } from './schema/description.js';
import { modelNamed } from './schema/lookup.js';
import { raised, titleOf } from './schema/words.js';

export type Columns<Client = unknown> = ByMembers<{
  [Name in ModelName<Client>]?: Record<string, Column<Client, Name>>;
}>;

export type Column<Client = unknown, Name = string> = ByMembers<{
  title?: string;
  /** Who sees it. By default, all who may read the model. */
  when?: (asker: Asker) => Awaitable<boolean>;
  /** A field that is hidden from the person is null in `record`. */
  value: (asked: Asker & { record: RecordOf<Client, Name> }) => Awaitable<ColumnValue>;
}>;

type ColumnValue = string | number | bigint | boolean | Date | { toFixed(): string } | null | undefined;

/** A column as one person has it. */
export interface ComputedColumn {
  title: string;
  /** In an export. */
  heading: string;
  /** To be called outside any transaction, since an app may make queries of its own. */
  cellsOf(records: Row[]): Promise<ComputedCell[]>;
}

export interface ComputedCell {
  text: string;
  numeric: boolean;
  /** As an export has it. */
  exported: string;
}

export function checkColumns(schema: Schema, columns: Columns): void {
  for (const [modelName, own = {}] of Object.entries(columns)) {
    const model = modelNamed(schema, modelName);
    for (const [name, column] of Object.entries(own)) {
      const path = `columns.${modelName}.${name}`;
      checkShape(path, column, { title: 'string', when: 'function', value: 'function' }, 'value');
      if (model.inputs.some((input) => inputSpelledAs(input, name)))
        throw new SetupError(`${path} has the name of a field. Give it another.`);
    }
  }
}

function inputSpelledAs({ name, reference }: Input, spelling: string): boolean {
  return [name, reference?.name].some((other) => other?.toLowerCase() === spelling.toLowerCase());
}

const FAILED: ComputedCell = { text: '(error)', exported: '(error)', numeric: false };

export async function columnsFor(
  columns: Columns,
  model: Model,
  asker: Asker,
  report: ReportFailure,
): Promise<ComputedColumn[]> {
  return (await offeredTo(asker, columns[model.name])).map(([name, { title = titleOf(name), value }]) => ({
    title,
    heading: raised(name),
    async cellsOf(records) {
      // All at once, so that Prisma can make one query of an app's many.
      const outcomes = await Promise.allSettled(
        records.map(async (row) => cellOf(await value({ ...asker, record: rowForApp(model, row) }))),
      );
      const failure = outcomes.find((outcome) => outcome.status === 'rejected');
      if (failure) report(`columns.${model.name}.${name}`, failure.reason, 'so its cell says "(error)"');
      return outcomes.map((outcome) => (outcome.status === 'fulfilled' ? outcome.value : FAILED));
    },
  }));
}

function cellOf(value: ColumnValue): ComputedCell {
  if (value instanceof Date) return { text: displayInstant(value), exported: value.toISOString(), numeric: false };
  if (typeof value === 'boolean') return { text: value ? 'Yes' : 'No', exported: String(value), numeric: false };
  const text = value == null ? '' : typeof value === 'object' ? value.toFixed() : String(value);
  return { text, exported: text, numeric: value != null && typeof value !== 'string' };
}
