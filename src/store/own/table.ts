import { escapeLike, sql, Sql, TRUE } from '../../database/dialects/sql.js';
import type { Row } from '../../model/fields/keys.js';
import { unwrapRow } from '../../model/fields/stored-value.js';
import type { Field, Model, OwnModels } from '../../model/schema/description.js';
import { chunksOf } from '../../util/collections.js';
import type { Session } from '../session.js';
import { setClause, comparableColumn, columnNames, whereEqual, valueTuples, whereInRange } from '../sql/fragments.js';
import type { Selection } from '../sql/order.js';
import { select } from '../sql/select.js';

const ROWS_PER_INSERT = 500;

/** Typed access to one of Joinery's own tables (accounts, history). No policy, extension or history applies here. */
export class OwnTable<T extends object> {
  readonly model: Model;
  readonly name: Sql;

  constructor(
    private readonly db: Session,
    kind: keyof OwnModels,
  ) {
    if (!db.schema.ownModels) throw new Error("This schema does not have Joinery's own models.");
    this.model = db.schema.ownModels[kind];
    this.name = db.table(this.model);
  }

  field(name: keyof T): Field {
    const field = this.model.fields.find((candidate) => candidate.name === name);
    if (!field) throw new Error(`${this.model.name} lacks the field ${String(name)}.`);
    return field;
  }

  column(name: keyof T): Sql {
    return comparableColumn(this.field(name));
  }

  where(values: Partial<T>): Sql {
    return whereEqual(this.fieldsOf(values), values);
  }

  /** The text is matched literally: `%` and `_` are not wildcards. */
  whereContains(name: keyof T, text: string): Sql {
    return sql`${this.column(name)} LIKE ${`%${escapeLike(text)}%`} ESCAPE '!'`;
  }

  whereBefore(name: keyof T, moment: Date): Sql {
    return whereInRange(this.field(name), undefined, moment);
  }

  async find(where = TRUE, options: Omit<Selection, 'where'> = {}): Promise<T[]> {
    return (await select(this.db, this.model, this.model.fields, { where, ...options })).map(unwrapRow) as T[];
  }

  /** The lowest values of an integer column, in ascending order. The other columns are not read. */
  async findLowest(name: keyof T, where: Sql, limit: number): Promise<number[]> {
    const field = this.field(name);
    const rows = await select(this.db, this.model, [field], { where, order: [{ field }], slice: { offset: 0, limit } });
    return rows.map((row) => Number(row[field.name]));
  }

  /** Returns the id that the database chose. */
  async insert(row: Omit<T, 'id'>): Promise<number> {
    const { lastInsertId } = this.db.dialect.syntax;
    if (lastInsertId) await this.insertAll([row as T]);
    const [result] = await this.db.query(
      lastInsertId?.select ?? sql`${this.insertStatement([row])} RETURNING id AS "first"`,
    );
    return Number(result?.first);
  }

  async insertAll(rows: T[]): Promise<void> {
    for (const chunk of chunksOf(rows, ROWS_PER_INSERT)) await this.db.execute(this.insertStatement(chunk));
  }

  async update(where: Sql, values: Partial<T>): Promise<void> {
    await this.db.execute(sql`UPDATE ${this.name} SET ${setClause(this.fieldsOf(values), values)} WHERE ${where}`);
  }

  async delete(where: Sql): Promise<void> {
    await this.db.execute(sql`DELETE FROM ${this.name} WHERE ${where}`);
  }

  private insertStatement(rows: object[]): Sql {
    const fields = this.fieldsOf(rows[0] ?? {});
    return sql`INSERT INTO ${this.name} (${columnNames(fields)}) VALUES ${valueTuples(fields, rows as Row[])}`;
  }

  private fieldsOf(values: object): Field[] {
    return Object.keys(values).map((name) => this.field(name as keyof T));
  }
}
