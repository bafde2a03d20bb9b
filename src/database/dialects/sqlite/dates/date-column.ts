// Tracks which format each SQLite date column is stored in, and decides when to scan a column again.

import { DAY_MS } from '../../../../model/fields/calendar.js';
import type { Field, Model } from '../../../../model/schema/description.js';
import { isOwnModel } from '../../../../model/schema/own-models.js';
import type { ScanOptions, Query } from '../../codec.js';
import { integer, quoteName, raw, sql, Sql } from '../../sql.js';
import type { SqliteColumn } from '../catalogue.js';
import { unitRangesFor, numberToMicrosecondsSql, TOO_SMALL } from './numbers.js';
import { isDateOnlyFormat, scanColumn, type DateFormat, type DateStats } from './scan.js';
import { textToMicrosecondsSql, type TextFormat } from './texts.js';

const PRISMA_FORMAT: TextFormat = { separator: 'T', digits: 3, zone: '+00:00' };
const DATE_ONLY_FORMAT: TextFormat = { separator: '', digits: -1, zone: '' };

/** Scanning more rows than this takes longer than a save, so a scan of a larger column is reused for a while. */
const MAX_CHEAP_SCAN_ROWS = 2000;
const SCAN_REUSE_MS = 60_000;

export class DateColumn {
  stats: DateStats = { count: 0, formats: [], sortsAsStored: true, isUniform: true };
  /** Tells which unit a stored number is in, from its size. */
  unitRanges = unitRangesFor(1);
  holdsOnlyDates = false;
  /** The format assumed for a key that does not carry its stored form. Fixed at startup, to keep URLs stable. */
  keyFormat: DateFormat = PRISMA_FORMAT;
  /** The format to write while the column has no values to infer one from. */
  private assumedFormat: DateFormat = PRISMA_FORMAT;
  private lastScan: { at: number; state: unknown } | undefined;

  constructor(
    readonly model: Model,
    readonly field: Field,
  ) {}

  /** The format to write. Date-only values among timestamps are ignored, as they do not show how to write a time. */
  get format(): DateFormat {
    const { formats } = this.stats;
    const usual = formats.find((format) => this.holdsOnlyDates || !isDateOnlyFormat(format));
    return usual ?? formats[0] ?? this.assumedFormat;
  }

  /** Whether the column is date-only, either by its data or according to the schema. */
  get isDateOnly(): boolean {
    return this.holdsOnlyDates || this.field.dateOnly;
  }

  /** Returns SQL for the column's value in microseconds since 1970, or NULL if the value is not a date. */
  microsecondsSql(column: Sql, isDateOnly = this.isDateOnly): Sql {
    return sql`CASE typeof(${column}) WHEN 'text' THEN ${textToMicrosecondsSql(column, isDateOnly)} ELSE ${numberToMicrosecondsSql(column, this.unitRanges)} END`;
  }

  async scanIfStale({ query, isForSorting, isProvisional, isOtherConnection }: ScanOptions): Promise<void> {
    if (this.lastScan && (isOwnModel(this.model) || this.isView)) return;
    const isRecent = Date.now() - (this.lastScan?.at ?? 0) < SCAN_REUSE_MS;
    if (!isForSorting && isRecent && this.stats.count > MAX_CHEAP_SCAN_ROWS) return;
    // `data_version` changes when another connection commits, and `total_changes()` when this one writes.
    const changeCounters = sql`SELECT data_version || ' ' || total_changes() AS state FROM pragma_data_version`;
    const [{ state } = {}] = await query(changeCounters);
    if (!isOtherConnection && state === this.lastScan?.state) return;
    this.stats = await scanColumn(query, this.table, this.column);
    this.lastScan = { at: Date.now(), state: isProvisional ? undefined : state };
    this.updateUnitRanges();
  }

  /** Runs once at startup, after the first scan. `fallbacks` has the formats of other columns, most relevant first. */
  async chooseFormat(query: Query, fallbacks: DateFormat[]): Promise<void> {
    const { formats, count } = this.stats;
    const isDeclaredAsDate = /^date$/i.test(this.field.actual?.type ?? '');
    const defaultFormat = formats.length > 0 ? undefined : await this.formatOfDefault(query);
    const timestampFormat = fallbacks.find((format) => !isDateOnlyFormat(format)) ?? PRISMA_FORMAT;
    this.assumedFormat = defaultFormat ?? (isDeclaredAsDate ? DATE_ONLY_FORMAT : timestampFormat);
    this.updateUnitRanges();
    // A column declared as DATE is date-only unless most of its values have a time of day.
    this.holdsOnlyDates = isDeclaredAsDate
      ? isDateOnlyFormat(formats[0] ?? this.assumedFormat) ||
        (count > 0 && (await this.countValuesWithTime(query)) * 2 <= count)
      : formats.length > 0 && formats.every(isDateOnlyFormat);
    this.keyFormat = this.format;
  }

  /** A view may be slow to run and is never written, so only its first rows are scanned, and only once. */
  get isView(): boolean {
    return this.model.actual?.isView === true;
  }

  private updateUnitRanges(): void {
    const unit = this.stats.formats.find((format) => typeof format !== 'object');
    const assumedUnit = typeof this.assumedFormat === 'object' ? 1 : this.assumedFormat;
    this.unitRanges = unit ? unitRangesFor(unit) : [TOO_SMALL, ...unitRangesFor(assumedUnit)];
  }

  /** Infers the format from the column's DEFAULT. Not for Prisma's tables, whose defaults Prisma itself never uses. */
  private async formatOfDefault(query: Query): Promise<DateFormat | undefined> {
    const actual = this.field.actual as SqliteColumn | undefined;
    if (actual?.default === undefined || actual.isCreatedByPrisma) return undefined;
    const sample = scanColumn(query, sql`(SELECT ${raw(actual.default)} AS cell)`, raw('cell'));
    // The default may fail here, if it calls a function that only the database's own application defines.
    return (await sample.catch(() => undefined))?.formats[0];
  }

  private async countValuesWithTime(query: Query): Promise<number> {
    const hasTime = sql`${this.microsecondsSql(this.column, true)} % ${integer(DAY_MS * 1000)} <> 0`;
    const [row] = await query(sql`SELECT count(*) AS count FROM ${this.table} WHERE ${hasTime}`);
    return Number(row?.count);
  }

  private get table(): Sql {
    const name = raw(quoteName(this.model.table.name));
    return this.isView ? sql`(SELECT ${this.column} FROM ${name} LIMIT ${integer(MAX_CHEAP_SCAN_ROWS)})` : name;
  }

  private get column(): Sql {
    return raw(quoteName(this.field.column));
  }
}

export async function scanDateColumns(query: Query, models: Model[]): Promise<Map<Field, DateColumn>> {
  const columns = models.flatMap((model) =>
    model.fields
      .filter(({ type, actual }) => type === 'DateTime' && actual)
      .map((field) => new DateColumn(model, field)),
  );
  for (const column of columns) await column.scanIfStale({ query, isForSorting: false, isProvisional: false });

  // Find out how this client writes dates, because a host may have configured it to write milliseconds.
  const [client] = await query(sql`SELECT typeof(${new Date()}) AS kind`);
  const clientFormats: DateFormat[] = client?.kind === 'text' ? [] : [1e3];
  const largestFirst = columns
    .filter(({ model, isView }) => !isOwnModel(model) && !isView)
    .sort((a, b) => b.stats.count - a.stats.count);
  for (const column of columns) {
    const sameTableFirst = [...largestFirst.filter(({ model }) => model === column.model), ...largestFirst];
    const neighbourFormats = sameTableFirst.flatMap(({ stats }) => stats.formats.slice(0, 1));
    await column.chooseFormat(query, [...neighbourFormats, ...clientFormats]);
  }
  return new Map(columns.map((column) => [column.field, column]));
}
