// The columns that a spreadsheet of a model or of a relation can have. Import and export share these definitions.

import type { Rights } from '../../model/policies/rights.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { inputOf } from '../../model/schema/inputs.js';
import { isSubset } from '../../model/schema/joins.js';
import { lowered, raised, singular } from '../../model/schema/words.js';
import type { Countable } from '../../store/sql/counts.js';

/** What is imported or exported: the records of `model`, or with `link` the links of that relation. */
export interface Target {
  model: Model;
  link: Link | undefined;
}

export interface Column {
  heading: string;
  input: Input;
  /** Set if the column lists a record's links in one cell. `input` is then the foreign key to the linked records. */
  link?: Link;
}

/** The columns of a default export. For a relation, the first two are its near end and its far end. */
export function columnsOf({ model, link }: Target, rights: Rights): Column[] {
  const isNotBinary = ({ fields: [field] }: Input): boolean => field.type !== 'Bytes';
  if (!link) return withHeadings(rights.inputsOf(model).filter(isNotBinary));
  const { inputs, key } = link.join.model;
  const ends = [link.near, link.far].map((end) => inputOf(link, end));
  // Where one pair may be linked twice, only the join row's own key tells the two links apart.
  const rowKey =
    link.identity === 'row' ? inputs.filter((input) => !input.reference && isSubset(input.fields, key)) : [];
  const columns = withHeadings([...new Set([...ends, ...rights.payloadOf(link).filter(isNotBinary), ...rowKey])]);
  return link.join.model.implicit
    ? columns.map((column, index) => ({ ...column, heading: implicitJoinHeadings(link)[index] ?? '' }))
    : columns;
}

/** The further columns that a file of records may have: one for each many-to-many relation. */
export function linkColumnsOf(model: Model, rights: Rights): Column[] {
  return rights.linksOf(model).map((link) => ({ heading: link.formName, input: inputOf(link, link.far), link }));
}

/** The name that the pages use for a column. */
export function columnTitle({ input, link }: Column): string {
  return link?.title ?? input.title;
}

/** A foreign key's column holds a record's name, so its heading is `Employer` rather than `EmployerId`. */
function withHeadings(inputs: Input[]): Column[] {
  const preferred = inputs.map((input) => (input.reference ? raised(input.reference.name) : input.name));
  return inputs.map((input, index) => {
    const heading = preferred[index] ?? input.name;
    const isUsable = preferred.filter((other) => other === heading).length === 1 && !/_.*To[A-Z]/.test(heading);
    return { heading: isUsable ? heading : input.name, input };
  });
}

/** The columns of an implicit join table are called A and B, so the headings come from the two models. */
function implicitJoinHeadings({ owner, target, formName }: Link): string[] {
  const far = target === owner ? singular(formName) : raised(target.name);
  return [raised(owner.name), far === raised(owner.name) ? `Other${far}` : far];
}

/** Whether a column names the records at one end of a relation. A cell of such a column may hold several names. */
export function isEnd(column: Column, { link }: Target): boolean {
  const { reference } = column.input;
  return column.link !== undefined || (link !== undefined && (reference === link.near || reference === link.far));
}

/** The heading of an exported column that counts a record's links or children. */
export function countHeading(relation: Countable): string {
  return `Number of ${lowered('join' in relation ? relation.title : relation.back.title)}`;
}
