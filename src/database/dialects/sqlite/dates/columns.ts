// What is known of each date column, and when it is looked at again.

import { DAY_MS } from '../../../../model/fields/calendar.js';
import type { Field, Model } from '../../../../model/schema/description.js';
import { isOwnModel } from '../../../../model/schema/own-models.js';
import type { Occasion, Query } from '../../codec.js';
import { integer, quoted, raw, sql, Sql } from '../../sql.js';
import type { SqliteColumn } from '../catalogue.js';
import { bandsFor, microsecondsOfNumber, TOO_SMALL } from './numbers.js';
import { isDayForm, surveyColumn, type DateForm, type Survey } from './survey.js';
import { microsecondsOfText, type TextForm } from './texts.js';

const PRISMA_FORM: TextForm = { separator: 'T', digits: 3, zone: '+00:00' };
const DAY_FORM: TextForm = { separator: '', digits: -1, zone: '' };

/** Looking at a larger column takes longer than a save, and its usual form is slow to change. */
const CHEAP_UP_TO = 2000;
const TRUSTED_FOR_MS = 60_000;

export class DateColumn {
  survey: Survey = { count: 0, forms: [], sortsAsStored: true, isUniform: true };
  bands = bandsFor(1);
  holdsDays = false;
  /** What a key without a stored form stands for. It stays as it was at the start, and so does every address. */
  keyForm: DateForm = PRISMA_FORM;
  /** For as long as the column holds nothing to go by. */
  private presumed: DateForm = PRISMA_FORM;
  private surveyed: { at: number; state: unknown } | undefined;

  constructor(
    readonly model: Model,
    readonly field: Field,
  ) {}

  /** Days among instants say nothing about how to write a time. */
  get form(): DateForm {
    const { forms } = this.survey;
    return forms.find((form) => this.holdsDays || !isDayForm(form)) ?? forms[0] ?? this.presumed;
  }

  /** By what it holds, or because the schema says so. */
  get isDays(): boolean {
    return this.holdsDays || this.field.dateOnly;
  }

  /** Microseconds since 1970, or null for what is no date. */
  microseconds(column: Sql, isDays = this.isDays): Sql {
    return sql`CASE typeof(${column}) WHEN 'text' THEN ${microsecondsOfText(column, isDays)} ELSE ${microsecondsOfNumber(column, this.bands)} END`;
  }

  async look({ query, isForSorting, isProvisional, isOtherConnection }: Occasion): Promise<void> {
    if (this.surveyed && (isOwnModel(this.model) || this.isView)) return;
    const isRecent = Date.now() - (this.surveyed?.at ?? 0) < TRUSTED_FOR_MS;
    if (!isForSorting && isRecent && this.survey.count > CHEAP_UP_TO) return;
    // The first moves with what other connections commit, and the second with what this one writes.
    const [{ state } = {}] = await query(
      sql`SELECT data_version || ' ' || total_changes() AS state FROM pragma_data_version`,
    );
    if (!isOtherConnection && state === this.surveyed?.state) return;
    this.survey = await surveyColumn(query, this.table, this.column);
    this.surveyed = { at: Date.now(), state: isProvisional ? undefined : state };
    this.settleUnit();
  }

  /** Once, at the start. `elsewhere` is the forms of the other date columns, nearest first. */
  async judge(query: Query, elsewhere: DateForm[]): Promise<void> {
    const { forms, count } = this.survey;
    const isDeclaredDay = /^date$/i.test(this.field.actual?.type ?? '');
    const own = forms.length > 0 ? undefined : await this.formOfDefault(query);
    this.presumed = own ?? (isDeclaredDay ? DAY_FORM : (elsewhere.find((form) => !isDayForm(form)) ?? PRISMA_FORM));
    this.settleUnit();
    this.holdsDays = isDeclaredDay
      ? isDayForm(forms[0] ?? this.presumed) || (count > 0 && (await this.countTimesOfDay(query)) * 2 <= count)
      : forms.length > 0 && forms.every(isDayForm);
    this.keyForm = this.form;
  }

  /** A view has to be run to be seen, and is never written, so only its start is looked at. */
  get isView(): boolean {
    return this.model.actual?.isView === true;
  }

  private settleUnit(): void {
    const unit = this.survey.forms.find((form) => typeof form !== 'object');
    const presumed = typeof this.presumed === 'object' ? 1 : this.presumed;
    this.bands = unit ? bandsFor(unit) : [TOO_SMALL, ...bandsFor(presumed)];
  }

  /** Prisma gives its tables a default that it never uses. */
  private async formOfDefault(query: Query): Promise<DateForm | undefined> {
    const actual = this.field.actual as SqliteColumn | undefined;
    if (actual?.default === undefined || actual.isPrismas) return undefined;
    const sample = surveyColumn(query, sql`(SELECT ${raw(actual.default)} AS held)`, raw('held'));
    // It may call a function that only the database's own program has.
    return (await sample.catch(() => undefined))?.forms[0];
  }

  private async countTimesOfDay(query: Query): Promise<number> {
    const hasTime = sql`${this.microseconds(this.column, true)} % ${integer(DAY_MS * 1000)} <> 0`;
    const [found] = await query(sql`SELECT count(*) AS count FROM ${this.table} WHERE ${hasTime}`);
    return Number(found?.count);
  }

  private get table(): Sql {
    const name = raw(quoted(this.model.table.name));
    return this.isView ? sql`(SELECT ${this.column} FROM ${name} LIMIT ${integer(CHEAP_UP_TO)})` : name;
  }

  private get column(): Sql {
    return raw(quoted(this.field.column));
  }
}

export async function surveyDates(query: Query, models: Model[]): Promise<Map<Field, DateColumn>> {
  const columns = models.flatMap((model) =>
    model.fields
      .filter(({ type, actual }) => type === 'DateTime' && actual)
      .map((field) => new DateColumn(model, field)),
  );
  for (const column of columns) await column.look({ query, isForSorting: false, isProvisional: false });

  // A host may have told its client to write milliseconds.
  const [client] = await query(sql`SELECT typeof(${new Date()}) AS kind`);
  const ofClient: DateForm[] = client?.kind === 'text' ? [] : [1e3];
  const fullestFirst = columns
    .filter(({ model, isView }) => !isOwnModel(model) && !isView)
    .sort((a, b) => b.survey.count - a.survey.count);
  for (const column of columns) {
    const nearestFirst = [...fullestFirst.filter(({ model }) => model === column.model), ...fullestFirst];
    await column.judge(query, [...nearestFirst.flatMap(({ survey }) => survey.forms.slice(0, 1)), ...ofClient]);
  }
  return new Map(columns.map((column) => [column.field, column]));
}
