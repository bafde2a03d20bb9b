// Decides what a merge does with each row that points at a duplicate. Usually the row just moves to the survivor. If it
// collides with an existing row there, the two are combined into one row, or else one displaces the other.

import { createHash } from 'node:crypto';
import { keyOf, optionalKeyOf, type Row } from '../../model/fields/keys.js';
import type { Rights } from '../../model/policies/rights.js';
import type { Field, Input, Model, Reference } from '../../model/schema/description.js';
import { isSubset } from '../../model/schema/joins.js';
import { canDetach, isParty, ownColumnsOf, detachedValues } from '../../model/schema/relations.js';
import { encodeRow } from '../../store/history/row-json.js';
import { endFieldsOf } from '../../store/read/integrity-checks.js';
import { isSoftDeleted, undeleteValues } from '../../store/soft-deletes.js';
import { blockedRefusal } from '../../store/write/edit.js';
import { rowAfter, setsAnyOf, type RowUpdate } from '../../store/write/row-write.js';
import { distinct } from '../../util/collections.js';
import type { PlannedMove } from './collisions.js';
import type { MergeReport, MoveCounts } from './report.js';
import type { MergeRequest } from './request.js';
import { choosableInputs, inputDiffers, isInputEmpty, valuesFrom } from './values.js';

/** The writes for one row that was to move. */
export interface Resolution {
  /** A row to delete, with no other row in its place. */
  deleted?: Row;
  /** Clears the foreign key of a displaced row, or gives the existing row some values of the incoming row. */
  update?: RowUpdate;
  move?: RowUpdate;
  /** `from` is deleted, and whatever points at it is redirected to `to`. */
  replaced?: { from: Row; to: Row };
}

/** Resolves the moves through one foreign key. It counts them in the report, and adds the questions to ask. */
export class CollisionResolver {
  private readonly model: Model;
  private readonly counts: MoveCounts;
  /** The inputs for which the person may choose between the values of two combined rows. */
  private readonly choosable: Input[];
  private readonly visibleFields: Field[];

  constructor(
    private readonly reference: Reference,
    private readonly request: MergeRequest,
    private readonly report: MergeReport,
    rights: Rights,
  ) {
    const model = (this.model = reference.model);
    this.visibleFields = distinct([...model.key, ...rights.inputsOf(model).flatMap(({ fields }) => fields)]);
    this.counts = report.countsFor(reference);
    const referenced = model.dependents.flatMap(({ targetFields }) => targetFields);
    const fixed = [...model.key, ...referenced, model.join?.order?.field];
    const isFreeToChange = ({ reference: foreignKey, fields }: Input): boolean =>
      foreignKey
        ? foreignKey !== reference &&
          !isParty(foreignKey) &&
          !ownColumnsOf(foreignKey).some((field) => fixed.includes(field))
        : !fields[0].generatedBy && !fixed.includes(fields[0]);
    this.choosable = choosableInputs(request, model).filter(isFreeToChange);
  }

  resolve({ move, collision }: PlannedMove): Resolution {
    const { model, counts, reference } = this;
    const liveCount = Number(!isSoftDeleted(model, move.before));
    this.report.addToFingerprint(this.visibleValues(move.before, move));
    if (becomesSelfLink(model, move)) {
      counts.selfLinks += liveCount;
      return { deleted: move.before };
    }
    if (!collision) {
      counts.moved += liveCount;
      return { move };
    }
    const existing = collision.row;
    const common = collision.uniqueFields.filter((field) => !setsAnyOf(move, [field]));
    // The id must be the same whichever record survives, and for both directions of a symmetric link.
    const parent = reference.target === this.request.model ? '' : keyOf(reference.fields, rowAfter(move));
    const id = shortHash(`${model.join?.symmetric ? model.name : counts.name} ${parent} ${keyOf(common, existing)}`);
    this.report.addToFingerprintOnce(id, () => this.visibleValues(existing, move));
    return this.mustDisplace(move, existing, common)
      ? this.displace(id, move, existing, common)
      : this.combine(id, move, existing, common);
  }

  /** Two rows cannot be combined if they are links to different records, or independent one-to-one partners. */
  private mustDisplace(move: RowUpdate, existing: Row, common: Field[]): boolean {
    const { join } = this.model;
    return join && isParty(this.reference)
      ? keyOf(endFieldsOf(join), existing) !== keyOf(endFieldsOf(join), rowAfter(move))
      : common.length === 0 && canDetach(this.reference);
  }

  /** Keeps one of two rows at the survivor. The other is deleted if it is a link, and otherwise loses its parent. */
  private displace(id: string, move: RowUpdate, existing: Row, common: Field[]): Resolution {
    const { model, reference, request } = this;
    let incomingWins = !isSoftDeleted(model, move.before);
    if (incomingWins && isSoftDeleted(model, existing)) {
      this.counts.moved++;
    } else if (incomingWins) {
      const identifying = distinct([...model.key, ...(model.join ? endFieldsOf(model.join) : [])]);
      const fields = identifying.filter((field) => !setsAnyOf(move, [field]));
      const choice = { fields, existing, incoming: move.before, preferIncoming: request.prefersDuplicates };
      incomingWins = this.ask(id, undefined, common, choice);
      this.counts.displaced++;
    }
    const [displaced, values] = incomingWins ? [existing, {}] : [move.before, move.values];
    const removal = isParty(reference)
      ? { deleted: displaced }
      : { update: { before: displaced, values: { ...values, ...detachedValues(reference) }, at: {} } };
    return { ...removal, move: incomingWins ? move : undefined };
  }

  /** Deletes the incoming row, and gives the existing row those of its values that are chosen. */
  private combine(id: string, move: RowUpdate, existing: Row, common: Field[]): Resolution {
    const { model, counts } = this;
    const incoming = rowAfter(move);
    // A soft-deleted link can be restored as the same link, but a soft-deleted record is not the same as any other.
    if (!model.join && [existing, incoming].some((row) => isSoftDeleted(model, row)))
      throw blockedRefusal(
        `A deleted one is in the way of another that must differ from it. Restore it, and change or merge the two first.`,
      );
    const takeFromIncoming = (inputs: Input[]): Row =>
      valuesFrom(model, existing, new Map(inputs.map((input) => [input, incoming])));
    let values: Row = {};
    if (isSoftDeleted(model, existing) && !isSoftDeleted(model, incoming)) {
      counts.moved++;
      values = { ...takeFromIncoming(this.choosable), ...undeleteValues(model) };
    } else if (!isSoftDeleted(model, incoming)) {
      counts.combined++;
      const isIndependent = model.dependents.length > 0 || !isSubset(model.key, [...common, ...this.reference.fields]);
      if (!model.join && common.length > 0 && isIndependent) counts.needsConsent = common;
      const differing = this.choosable.filter((input) => inputDiffers(input, existing, incoming));
      values = takeFromIncoming(differing.filter((input) => this.askAboutValue(id, input, existing, incoming, common)));
    }
    const update = Object.keys(values).length > 0 ? { before: existing, values, at: {} } : undefined;
    return { update, replaced: { from: move.before, to: { ...existing, ...values } } };
  }

  /** By default the existing row keeps its values, and takes the incoming row's only where its own are empty. */
  private askAboutValue(id: string, input: Input, existing: Row, incoming: Row, common: Field[]): boolean {
    const isAlternative = this.model.exactlyOne.some((inputs) => inputs.includes(input));
    const mayReplace = this.request.prefersDuplicates || isInputEmpty(input, existing);
    const preferIncoming = !isAlternative && mayReplace && !isInputEmpty(input, incoming);
    return this.ask(id, input, common, { fields: input.fields, existing, incoming, preferIncoming });
  }

  /** Adds a question about an input, or about whole rows, to the report. Returns whether the incoming row is chosen. */
  private ask(id: string, input: Input | undefined, common: Field[], choice: Choice): boolean {
    const { fields, existing, incoming, preferIncoming } = choice;
    const name = input ? `${id}.${input.name}` : id;
    // The form posts a hash of each option's values, so that it does not reveal them.
    const hashOfValues = (row: Row): string => shortHash(JSON.stringify(encodeRow(fields, row)));
    const [keep, take] = [hashOfValues(existing), hashOfValues(incoming)];
    const isIncomingChosen = (this.request.answers.get(name) ?? (preferIncoming ? take : keep)) === take;
    const options = new Map<string, Row>().set(keep, existing).set(take, incoming);
    const question = { input, options, chosen: isIncomingChosen ? take : keep };
    this.report.addQuestion(id, { reference: this.reference, row: existing, common }, name, question);
    return isIncomingChosen;
  }

  /** Leaves out the foreign key that is moving, which may hold a temporary value at this point. */
  private visibleValues(row: Row, move: RowUpdate): unknown {
    const fields = this.visibleFields.filter(({ name }) => !(name in move.values));
    return encodeRow(fields, row);
  }
}

interface Choice {
  /** The fields that tell the two options apart. */
  fields: Field[];
  existing: Row;
  incoming: Row;
  /** Decides if the person has not answered. */
  preferIncoming: boolean;
}

/** Whether a link would lead from a record to itself. One that already did may stay, if the relation allows it. */
function becomesSelfLink({ join }: Model, move: RowUpdate): boolean {
  if (!join) return false;
  const pointAtSame = (a: Reference, b: Reference, row: Row): boolean =>
    a.target === b.target &&
    optionalKeyOf(a.fields, row) !== undefined &&
    keyOf(a.fields, row) === keyOf(b.fields, row);
  const isNewSelfLink = (a: Reference, b: Reference): boolean =>
    pointAtSame(a, b, rowAfter(move)) && (join.symmetric || join.acyclic || !pointAtSame(a, b, move.before));
  return join.parties.some((a, index) => join.parties.slice(index + 1).some((b) => isNewSelfLink(a, b)));
}

function shortHash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}
