// The columns that a spreadsheet of a model or of a relation can have. Import and export share these definitions.

import type { Rights } from '../../model/policies/rights.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { inputForEnd } from '../../model/schema/inputs.js';
import { isSubset } from '../../model/schema/joins.js';
import { lowerFirst, upperFirst, singular } from '../../model/schema/words.js';
import type { CountedRelation } from '../../store/sql/counts.js';

/** What is imported or exported: the records of `model`, or with `link` the links of that relation. */
export interface SheetSubject {
  model: Model;
  link: Link | undefined;
}

export interface SheetColumn {
  heading: string;
  input: Input;
  /** Set if the column lists a record's links in one cell. `input` is then the foreign key to the linked records. */
  link?: Link;
}

/** The columns of a default export. For a relation, the first two are its near end and its far end. */
export function defaultColumnsOf({ model, link }: SheetSubject, rights: Rights): SheetColumn[] {
  const isNotBinary = ({ fields: [field] }: Input): boolean => field.type !== 'Bytes';
  if (!link) return withHeadings(rights.inputsOf(model).filter(isNotBinary));
  const { inputs, key } = link.join.model;
  const ends = [link.near, link.far].map((end) => inputForEnd(link, end));
  // Where one pair may be linked twice, only the join row's own key tells the two links apart.
  const rowKey =
    link.identity === 'row' ? inputs.filter((input) => !input.reference && isSubset(input.fields, key)) : [];
  const columns = withHeadings([...new Set([...ends, ...rights.payloadOf(link).filter(isNotBinary), ...rowKey])]);
  return link.join.model.implicit
    ? columns.map((column, index) => ({ ...column, heading: implicitJoinHeadings(link)[index] ?? '' }))
    : columns;
}

/** The further columns that a file of records may have: one for each many-to-many relation. */
export function linkColumnsOf(model: Model, rights: Rights): SheetColumn[] {
  return rights.linksOf(model).map((link) => ({ heading: link.formName, input: inputForEnd(link, link.far), link }));
}

/** The name that the pages use for a column. */
export function columnTitle({ input, link }: SheetColumn): string {
  return link?.title ?? input.title;
}

/** A foreign key's column holds a record's name, so its heading is `Employer` rather than `EmployerId`. */
function withHeadings(inputs: Input[]): SheetColumn[] {
  const preferred = inputs.map((input) => (input.reference ? upperFirst(input.reference.name) : input.name));
  return inputs.map((input, index) => {
    const heading = preferred[index] ?? input.name;
    const isUsable = preferred.filter((other) => other === heading).length === 1 && !/_.*To[A-Z]/.test(heading);
    return { heading: isUsable ? heading : input.name, input };
  });
}

/** The columns of an implicit join table are called A and B, so the headings come from the two models. */
function implicitJoinHeadings({ owner, target, formName }: Link): string[] {
  const far = target === owner ? singular(formName) : upperFirst(target.name);
  return [upperFirst(owner.name), far === upperFirst(owner.name) ? `Other${far}` : far];
}

/** Whether a column names the records at one end of a relation. A cell of such a column may hold several names. */
export function isLinkEnd(column: SheetColumn, { link }: SheetSubject): boolean {
  const { reference } = column.input;
  return column.link !== undefined || (link !== undefined && (reference === link.near || reference === link.far));
}

/** The heading of an exported column that counts a record's links or children. */
export function countHeading(relation: CountedRelation): string {
  return `Number of ${lowerFirst('join' in relation ? relation.title : relation.back.title)}`;
}
