import type { Rights } from '../../model/policies/rights.js';
import type { Input, Link, Model } from '../../model/schema/description.js';
import { inputOf } from '../../model/schema/inputs.js';
import { isSubset } from '../../model/schema/joins.js';
import { lowered, raised, singular } from '../../model/schema/words.js';
import type { Countable } from '../../store/sql/counts.js';

/** What is imported or exported: the records of a model, or the links of one of its relations. */
export interface Target {
  model: Model;
  link: Link | undefined;
}

export interface Column {
  heading: string;
  input: Input;
  /** Set where a record's links are in one cell. `input` is then their far end. */
  link?: Link;
}

/** The columns of a plain export. */
export function columnsOf({ model, link }: Target, rights: Rights): Column[] {
  if (!link) return named(rights.inputsOf(model).filter(isWritable));
  const { inputs, key } = link.join.model;
  const ends = [link.near, link.far].map((end) => inputOf(link, end));
  // Rows that may repeat can be told apart only by an id of their own.
  const ownKey =
    link.identity === 'row' ? inputs.filter((input) => !input.reference && isSubset(input.fields, key)) : [];
  const columns = named([...new Set([...ends, ...rights.payloadOf(link).filter(isWritable), ...ownKey])]);
  return link.join.model.implicit
    ? columns.map((column, index) => ({ ...column, heading: implicitHeadings(link)[index] ?? '' }))
    : columns;
}

/** The columns that a file of records may have besides. */
export function linkColumnsOf(model: Model, rights: Rights): Column[] {
  return rights.linksOf(model).map((link) => ({ heading: link.formName, input: inputOf(link, link.far), link }));
}

/** As the pages call it. */
export function columnTitle({ input, link }: Column): string {
  return link?.title ?? input.title;
}

function isWritable({ fields: [field] }: Input): boolean {
  return field.type !== 'Bytes';
}

/** A foreign key's column holds a record's name, so it is `Employer` rather than `EmployerId`. */
function named(inputs: Input[]): Column[] {
  const preferred = inputs.map((input) => (input.reference ? raised(input.reference.name) : input.name));
  return inputs.map((input, index) => {
    const heading = preferred[index] ?? input.name;
    const isUsable = preferred.filter((other) => other === heading).length === 1 && !/_.*To[A-Z]/.test(heading);
    return { heading: isUsable ? heading : input.name, input };
  });
}

function implicitHeadings({ owner, target, formName }: Link): string[] {
  const far = target === owner ? singular(formName) : raised(target.name);
  return [raised(owner.name), far === raised(owner.name) ? `Other${far}` : far];
}

/** Whether a column names records at an end of a link, and so may name several. */
export function isEnd(column: Column, { link }: Target): boolean {
  const { reference } = column.input;
  return column.link !== undefined || (link !== undefined && (reference === link.near || reference === link.far));
}

/** The heading of a number of links or of children, which an export of a list may have. */
export function countHeading(counted: Countable): string {
  return `Number of ${lowered('join' in counted ? counted.title : counted.back.title)}`;
}

export function countHeadingsOf(model: Model, rights: Rights): string[] {
  return [...rights.linksOf(model), ...rights.childrenOf(model)].map(countHeading);
}
